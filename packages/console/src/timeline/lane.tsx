import { counted, type NearMiss } from "@weir/authoring";
import { timeText } from "../ui/wording.ts";
import type { Choice } from "../worker/explaining.ts";
import { FATES, type Outcome } from "../worker/outcome.ts";
import { bandOf, barsOf, dotsOf, type Scale } from "./geometry.ts";

export const LANE_HEIGHT = 44;
const [DOT_Y, BAR_Y] = [16, 32];

interface LaneProps {
  outcome: Outcome;
  lane: number;
  scale: Scale;
  ticks: readonly number[];
  nearMisses: readonly NearMiss[];
  choice: Choice | undefined;
  marked: ReadonlySet<number>;
}

/** A mark names its choice in `data-choice`, for the timeline's one handler. */
const choosing = (choice: Choice) => ({ "data-choice": JSON.stringify(choice) });

export function Lane({ outcome, lane, scale, ticks, nearMisses, choice, marked }: LaneProps) {
  const { events, results } = outcome;
  const bars = barsOf(outcome, lane, scale);
  const chosenAt = choice && events.lane[choice.place] === lane ? events.time[choice.place] : undefined;
  const chosenBand = chosenAt === undefined ? undefined : bandOf(outcome, chosenAt, chosenAt, scale);
  const band = (from: number, to: number) => ({
    x: from,
    width: Math.max(0, to - from),
    y: 4,
    height: LANE_HEIGHT - 8,
    rx: 5,
  });
  const strip = (from: number, to: number) => ({
    x: from - 4,
    width: to - from + 8,
    y: BAR_Y - 3,
    height: 6,
    rx: 3,
  });

  return (
    <svg width={scale.width} height={LANE_HEIGHT} aria-hidden="true">
      {ticks.map((time) => (
        <line key={time} className="grid" x1={scale.x(time)} x2={scale.x(time)} y2={LANE_HEIGHT} />
      ))}
      <g className="windows">
        {bars.map((bar) => bar.band && <rect key={bar.result} {...band(...bar.band)} />)}
      </g>
      {chosenBand && <rect className="chosen-window" {...band(...chosenBand)} />}
      {nearMisses.map(({ attempt, time, taken }) => {
        const timeOf = (number = attempt) => events.time[number - 1] ?? 0;
        const end = time !== null && Number.isFinite(time) ? time : timeOf(taken.at(-1)?.event.number);
        return (
          <rect
            key={attempt}
            className="miss"
            {...strip(scale.x(timeOf()), scale.x(end))}
            {...choosing({ kind: "attempt", place: attempt - 1 })}
          >
            <title>{`Near miss: attempt #${attempt}`}</title>
          </rect>
        );
      })}
      {bars.map(({ result, from, to, count, isMatch }) => (
        <rect
          key={result}
          className={`bar ${isMatch ? "match" : "timeout"}${choice?.result === result ? " chosen" : ""}`}
          {...strip(from, to)}
          {...choosing({ kind: "result", result, place: results.first[result] ?? 0 })}
        >
          <title>{isMatch ? counted(count, "match", "matches") : counted(count, "timeout")}</title>
        </rect>
      ))}
      {dotsOf(outcome, lane, scale, marked).map(({ x, count, place, fate, isMarked }) => (
        <g
          key={place}
          className={`dot ${FATES[fate]}${isMarked ? " marked" : ""}`}
          {...choosing({ kind: "event", place })}
        >
          <title>
            {`Event #${place + 1}${outcome.isTimed ? ` at ${timeText(events.time[place] ?? null)}` : ""}${count > 1 ? `, and ${count - 1} more` : ""}`}
          </title>
          <rect x={x - 5} y={DOT_Y - 11} width={10} height={22} />
          {count > 1 ? <path d={`M${x} ${DOT_Y - 4}v8`} /> : <circle cx={x} cy={DOT_Y} r={4.5} />}
        </g>
      ))}
      {chosenAt !== undefined && <circle className="cursor" cx={scale.x(chosenAt)} cy={DOT_Y} r={8.5} />}
    </svg>
  );
}
