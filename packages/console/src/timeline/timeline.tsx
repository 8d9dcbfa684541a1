import type { Ending } from "@weir/authoring";
import { Maximize2, ZoomIn, ZoomOut } from "lucide-react";
import {
  type KeyboardEvent,
  type MouseEvent,
  useEffect,
  useEffectEvent,
  useMemo,
  useRef,
  useState,
} from "react";
import { IconButton } from "../ui/controls.tsx";
import { tickText } from "../ui/wording.ts";
import type { Choice } from "../worker/explaining.ts";
import type { Outcome } from "../worker/outcome.ts";
import { itemsOf } from "./geometry.ts";
import { LANE_HEIGHT, Lane } from "./lane.tsx";
import { LABEL_WIDTH, useView } from "./use-view.ts";

const LANES_SHOWN = 6;
/** Browsers cut an element off at some millions of pixels. The rest are found by their key. */
const MOST_LANES = 200_000;
const LEGEND = {
  unused: "Event",
  match: "Match",
  timeout: "Timeout",
  late: "Late",
  miss: "Near miss",
  window: "Window",
};

interface TimelineProps {
  outcome: Outcome;
  endings: readonly Ending[] | undefined;
  choice: Choice | undefined;
  /** The events that belong to the choice. */
  marked: readonly number[] | undefined;
  onChoose(choice: Choice | undefined): void;
}

const laneLabel = (key: string | null | undefined): string => (key === "" ? "All events" : (key ?? "No key"));

export function Timeline({ outcome, endings = [], choice, marked, onChoose }: TimelineProps) {
  const { events, results } = outcome;
  const scroller = useRef<HTMLDivElement>(null);
  const view = useView(scroller, outcome.span);
  const { scale } = view;
  const [topRow, setTopRow] = useState(0);
  const [search, setSearch] = useState("");
  const rows = useMemo(() => {
    const wanted = search.toLowerCase();
    const found = [...outcome.lanes.keys()].filter(
      (lane) => !wanted || outcome.lanes[lane]?.toLowerCase().includes(wanted),
    );
    return found.slice(0, MOST_LANES);
  }, [outcome, search]);
  const markedSet = useMemo(() => new Set(marked), [marked]);
  const nearMisses = endings.flatMap((ending) => ending.nearMisses);
  const { step, times } = scale.ticks();
  const chosenLane = choice && events.lane[choice.place];
  const chosenTime = choice && events.time[choice.place];

  const reveal = useEffectEvent(({ kind, result = -1 }: Choice) => {
    const element = scroller.current;
    const top = rows.indexOf(chosenLane ?? -1) * LANE_HEIGHT;
    if (!element || top < 0 || chosenTime === undefined) return;
    element.scrollTop = Math.min(top, Math.max(element.scrollTop, top + LANE_HEIGHT - element.clientHeight));
    const end = Math.max(results.end[result] ?? 0, chosenTime + (outcome.window ?? 0));
    const isSpeck = end > chosenTime && (end - chosenTime) * 20 < scale.to - scale.from;
    if (kind !== "event" && isSpeck)
      view.show([chosenTime - (end - chosenTime) / 2, end + (end - chosenTime) / 2]);
    else if (chosenTime < scale.from || chosenTime > scale.to) view.center(chosenTime);
  });
  useEffect(() => choice && reveal(choice), [choice]);

  function onClick({ target }: MouseEvent) {
    const named = (target as Element).closest("[data-choice]")?.getAttribute("data-choice");
    if (named && !view.wasDragged()) onChoose(JSON.parse(named));
  }

  function move(across: number, along: number) {
    const lane = rows[chosenLane === undefined ? topRow : rows.indexOf(chosenLane) + across];
    if (lane === undefined) return;
    const places = itemsOf(events, lane);
    const place =
      lane === chosenLane && choice
        ? places[places.indexOf(choice.place) + along]
        : (places.find((at) => (events.time[at] ?? 0) >= (chosenTime ?? scale.from)) ?? places.at(-1));
    if (place !== undefined) onChoose({ kind: "event", place });
  }

  function onKeyDown(event: KeyboardEvent) {
    const actions: Record<string, () => void> = {
      ArrowLeft: () => move(0, -1),
      ArrowRight: () => move(0, 1),
      ArrowUp: () => move(-1, 0),
      ArrowDown: () => move(1, 0),
      "+": () => view.zoom(0.5, chosenTime),
      "-": () => view.zoom(2, chosenTime),
      "0": view.fit,
      Escape: () => onChoose(undefined),
    };
    const action = event.ctrlKey || event.metaKey || event.altKey ? undefined : actions[event.key];
    if (action) event.preventDefault();
    action?.();
  }

  const firstRow = Math.max(0, Math.min(topRow, rows.length - LANES_SHOWN));
  return (
    <div className="timeline">
      <div className="timeline-bar">
        {outcome.lanes.length > LANES_SHOWN && (
          <input
            type="search"
            aria-label="Find a key"
            placeholder="Find a key"
            value={search}
            onChange={({ target }) => setSearch(target.value)}
          />
        )}
        <ul className="legend" aria-label="Legend">
          {Object.entries(LEGEND).map(([kind, label]) => (
            <li key={kind} className={kind}>
              {label}
            </li>
          ))}
        </ul>
        <div className="joined">
          <IconButton
            icon={ZoomOut}
            label="Zoom out"
            disabled={!view.isZoomed}
            onClick={() => view.zoom(2, chosenTime)}
          />
          <IconButton icon={ZoomIn} label="Zoom in" onClick={() => view.zoom(0.5, chosenTime)} />
          <IconButton icon={Maximize2} label="Show everything" disabled={!view.isZoomed} onClick={view.fit} />
        </div>
      </div>
      <div className="axis" aria-hidden="true">
        <span style={{ width: LABEL_WIDTH }}>
          {!outcome.isTimed ? "In order" : scale.from > 1e10 && "UTC"}
        </span>
        <svg width={scale.width} height={22} aria-hidden="true">
          {times.map((time) => (
            <text key={time} x={scale.x(time)} y={15}>
              {scale.x(time) < scale.width - 24 &&
                (outcome.isTimed ? tickText(time, step) : time > 0 && `#${time}`)}
            </text>
          ))}
        </svg>
      </div>
      <div
        ref={scroller}
        className="lanes"
        style={{ maxHeight: LANES_SHOWN * LANE_HEIGHT }}
        role="application"
        aria-label="Timeline. Arrow keys choose an event; plus and minus zoom."
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it is worked with the arrow keys
        tabIndex={0}
        onScroll={({ currentTarget }) => setTopRow(Math.floor(currentTarget.scrollTop / LANE_HEIGHT))}
        onClick={onClick}
        onKeyDown={onKeyDown}
        onPointerDown={view.onPointerDown}
        onPointerMove={view.onPointerMove}
      >
        <div style={{ height: rows.length * LANE_HEIGHT, paddingTop: firstRow * LANE_HEIGHT }}>
          {rows.slice(firstRow, firstRow + LANES_SHOWN + 1).map((lane) => (
            <div
              key={lane}
              className={lane === chosenLane ? "lane chosen" : "lane"}
              style={{ height: LANE_HEIGHT }}
            >
              <span style={{ width: LABEL_WIDTH }} title={laneLabel(outcome.lanes[lane])}>
                {laneLabel(outcome.lanes[lane])}
              </span>
              <Lane
                outcome={outcome}
                lane={lane}
                scale={scale}
                ticks={times}
                nearMisses={nearMisses.filter(({ attempt }) => events.lane[attempt - 1] === lane)}
                choice={choice}
                marked={markedSet}
              />
            </div>
          ))}
        </div>
        {rows.length === 0 && <p className="muted">No key has this text.</p>}
      </div>
    </div>
  );
}
