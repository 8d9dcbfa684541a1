import { getHeapSpaceStatistics, getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { counted } from "@weir/authoring";
import type { Engine } from "@weir/engine";

const NEARLY_FULL = 0.88;
/** A little lower, so that a heap just under the mark is not collected again after every batch. */
const FULL_WHEN_COLLECTED = 0.82;
/** What `heap_size_limit` includes beyond the old generation, whose end is the one that kills the process. */
const YOUNG_GENERATION = 48 * 2 ** 20;
/** What one collection can move from the young generation to the old, all at once. */
const SURVIVORS = 16 * 2 ** 20;

/** Left alone, V8 lets garbage grow to three times what is alive, and a long run peaks well above a short one. */
export function keepHeapTight(): void {
  setFlagsFromString("--heap-growing-percent=80");
}

/** The engine's limits count things, not bytes. Where those things fill the heap first, this says so in time. */
export function refuseIfHeapIsFull(engine: Engine): void {
  const { used_heap_size: usedInAll, heap_size_limit: limit } = getHeapStatistics();
  const allowed = Math.max(limit - YOUNG_GENERATION, limit / 4);
  const room = Math.max(allowed - SURVIVORS, allowed / 2);
  if (usedInAll < room * NEARLY_FULL) return;
  if (oldGenerationBytes() < room * NEARLY_FULL) return;
  collectGarbage();
  if (oldGenerationBytes() < room * FULL_WHEN_COLLECTED) return;

  const { partialMatches, buffered } = engine.counters();
  const held = `${counted(partialMatches, "partial match", "partial matches")} and ${counted(buffered, "buffered event")}`;
  const megabytes = Math.round(allowed / 2 ** 20);
  throw new Error(
    `Memory is nearly full (${megabytes} MB), with ${held}. Shorten the rules' windows or --lateness, set a lower ` +
      `--limit partialMatches, or allow more with NODE_OPTIONS=--max-old-space-size=${megabytes * 2}.`,
  );
}

function oldGenerationBytes(): number {
  const old = getHeapSpaceStatistics().filter(({ space_name: name }) => !name.startsWith("new_"));
  return old.reduce((sum, space) => sum + space.space_used_size, 0);
}

/** Node's one way to a collection in a process that was started without `--expose-gc`. */
function collectGarbage(): void {
  setFlagsFromString("--expose-gc");
  runInNewContext("gc")();
}
