import type { Skip } from "../rules/definition.ts";
import type { Match } from "../state/lane.ts";
import { latestOf, ownArrival, type Taken } from "../state/taken.ts";

/** The serial of the first event at which a match may still have started; null if the named step took nothing. */
export function resumeAfter({ start, taken }: Match, { strategy, step }: Skip): number | null {
  if (strategy === "skipToNext") return start + 1;
  if (strategy === "skipPastLastEvent") return taken.serial + 1;
  let node = latestOf(taken, step);
  if (node === null) return null;
  if (strategy === "skipToLast") return node.serial;
  for (let earlier: Taken | null = node; earlier !== null; earlier = latestOf(earlier.parent, step))
    node = earlier;
  return ownArrival(node, 0).serial;
}
