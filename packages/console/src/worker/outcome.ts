/** A run as the page draws it. All that grows with the sample is in typed arrays, which cross threads at once. */
import type { CountedError } from "@weir/authoring";
import { parseDuration, readWindows } from "@weir/rule-schema";
import { type PatternResult, placesOf, type Run, runTrial } from "./run.ts";
import type { Trial } from "./sample.ts";

const RESULTS_LISTED = 100;

/** What became of an event. Where marks overlap, the highest shows. */
export const FATES = ["unused", "late", "timeout", "match"] as const;

/** Items sorted by lane and then by time: lane `n` has those from `starts[n]` up to `starts[n + 1]`. */
export interface ByLane {
  starts: Int32Array;
  items: Int32Array;
}

export interface Outcome {
  /** Each lane's key, those with results first. Null for the events that lack the key. */
  lanes: (string | null)[];
  events: ByLane & { time: Float64Array; lane: Int32Array; fate: Uint8Array };
  results: ByLane & { start: Float64Array; end: Float64Array; first: Int32Array; isMatch: Uint8Array };
  listed: Pick<PatternResult, "type" | "key" | "start" | "end" | "output">[];
  /** Where no event has a time, its place stands for one. */
  isTimed: boolean;
  span: [from: number, to: number];
  /** How far the rule's time window reaches after a first event, and its longest window before the last one. */
  window: number | undefined;
  lookBack: number | undefined;
  counts: Record<"match" | "timeout" | "late" | "cutShort", number>;
  errors: CountedError[];
}

function byLane(laneOf: Int32Array, time: Float64Array, lanes: number): ByLane {
  const items = Int32Array.from(laneOf.keys());
  items.sort((a, b) => (laneOf[a] ?? 0) - (laneOf[b] ?? 0) || (time[a] ?? 0) - (time[b] ?? 0) || a - b);
  const starts = new Int32Array(lanes + 1);
  for (const lane of laneOf) starts[lane + 1] = (starts[lane + 1] ?? 0) + 1;
  for (let lane = 0; lane < lanes; lane++) starts[lane + 1] = (starts[lane + 1] ?? 0) + (starts[lane] ?? 0);
  return { starts, items };
}

/** An event without a time stands with the one before it. */
function timesOf({ events }: Run): { time: Float64Array; isTimed: boolean } {
  let latest = events.find(({ time }) => time !== undefined)?.time;
  const time = Float64Array.from(events, (timed, at) => {
    latest = timed.time ?? latest;
    return latest ?? at + 1;
  });
  return { time, isTimed: latest !== undefined };
}

export async function outcomeOf(trial: Trial): Promise<Outcome> {
  const run = await runTrial(trial);
  const { time, isTimed } = timesOf(run);
  const fate = new Uint8Array(time.length);
  for (const place of run.late) fate[place] = FATES.indexOf("late");
  const first = Int32Array.from(run.results, (result) => {
    const places = placesOf(run, result);
    for (const place of places) fate[place] = Math.max(fate[place] ?? 0, FATES.indexOf(result.type));
    return places[0] ?? 0;
  });

  const best = new Map<string | undefined, number>();
  for (const [at, key] of run.keys.entries()) {
    best.set(key, key === undefined ? -1 : Math.max(best.get(key) ?? 0, fate[at] ?? 0));
  }
  const keys = [...best].sort((a, b) => b[1] - a[1]).map(([key]) => key);
  const laneOfKey = new Map(keys.map((key, at) => [key, at]));
  const lane = Int32Array.from(run.keys, (key) => laneOfKey.get(key) ?? 0);

  const finite = (value: number | null, at: number) =>
    (Number.isFinite(value) ? value : time[first[at] ?? 0]) ?? 0;
  const start = Float64Array.from(run.results, (result, at) => finite(result.start, at));
  const end = Float64Array.from(run.results, (result, at) => finite(result.end, at));
  const isMatch = Uint8Array.from(run.results, ({ type }) => Number(type === "match"));
  const resultLanes = first.map((place) => lane[place] ?? 0);
  const lengths = readWindows(trial.rule)
    .map(({ within }) => within)
    .filter(Number.isFinite);
  const latest = (times: Float64Array) => times.reduce((a, b) => Math.max(a, b), time[0] ?? 0);

  return {
    lanes: keys.map((key) => key ?? null),
    events: { ...byLane(lane, time, keys.length), time, lane, fate },
    results: { ...byLane(resultLanes, start, keys.length), start, end, first, isMatch },
    listed: run.results.slice(0, RESULTS_LISTED).map(({ events: _events, ...summary }) => summary),
    isTimed,
    span: [time.reduce((a, b) => Math.min(a, b), time[0] ?? 0), Math.max(latest(time), latest(end))],
    window: isTimed && trial.rule.within !== undefined ? parseDuration(trial.rule.within) : undefined,
    lookBack: isTimed && lengths.length > 0 ? Math.max(...lengths) : undefined,
    counts: { ...run.counts, late: run.late.length, cutShort: run.cutShort },
    errors: run.errors,
  };
}
