import type { Skip } from "../rules/definition.ts";
import { type Arena, NONE } from "../state/arena.ts";
import type { Match } from "../state/lane.ts";
import { latestOf, ownArrival, TAKEN_PARENT, TAKEN_SERIAL } from "../state/taken.ts";

/** The serial of the first event at which a match may still have started; null if the named step took nothing. */
export function resumeAfter(arena: Arena, { start, taken }: Match, { strategy, step }: Skip): number | null {
  if (strategy === "skipToNext") return start + 1;
  if (strategy === "skipPastLastEvent") return arena.getFloat(taken, TAKEN_SERIAL) + 1;
  let node = latestOf(arena, taken, step);
  if (node === NONE) return null;
  if (strategy === "skipToLast") return arena.getFloat(node, TAKEN_SERIAL);
  for (let earlier = node; earlier !== NONE; earlier = latestOf(arena, arena.get(node, TAKEN_PARENT), step))
    node = earlier;
  return ownArrival(arena, node, 0).serial;
}
