import { getHeapSpaceStatistics, getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { counted } from "@weir/authoring";
import type { Engine } from "@weir/engine";

const NEARLY_FULL = 0.88;
/** A little lower, so that a heap just under the mark is not collected again after every batch. */
const FULL_WHEN_COLLECTED = 0.82;
const MB = 2 ** 20;
/** Unless a flag sets the old generation, the young one is no larger than this, nor than a tenth of the heap. */
const LARGEST_YOUNG_GENERATION = 192 * MB;

const HEAP_LIMIT = getHeapStatistics().heap_size_limit;
/** The old generation's end is the one that kills the process. How much the heap has beyond it varies with Node. */
const OLD_LIMIT = oldLimitGiven() ?? HEAP_LIMIT - Math.min(LARGEST_YOUNG_GENERATION, HEAP_LIMIT / 10);
/** One collection can move a third of the young generation to the old, all at once. */
const ROOM = Math.max(OLD_LIMIT - (HEAP_LIMIT - OLD_LIMIT) / 3, OLD_LIMIT / 2);

function oldLimitGiven(): number | undefined {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(" ");
  const megabytes = [...flags.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1];
  return Number(megabytes) > 0 ? Number(megabytes) * MB : undefined;
}

/** Left alone, V8 lets garbage grow to three times what is alive, and a long run peaks well above a short one. */
export function keepHeapTight(): void {
  setFlagsFromString("--heap-growing-percent=80");
}

/** The engine's limits count things, not bytes. Where those things fill the heap first, this says so in time. */
export function refuseIfHeapIsFull(engine: Engine): void {
  if (getHeapStatistics().used_heap_size < ROOM * NEARLY_FULL) return;
  if (oldGenerationBytes() < ROOM * NEARLY_FULL) return;
  collectGarbage();
  if (oldGenerationBytes() < ROOM * FULL_WHEN_COLLECTED) return;

  const { partialMatches, buffered } = engine.counters();
  const held = `${counted(partialMatches, "partial match", "partial matches")} and ${counted(buffered, "buffered event")}`;
  const megabytes = Math.round(OLD_LIMIT / MB);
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
