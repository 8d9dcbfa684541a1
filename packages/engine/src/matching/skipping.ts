import type { Skip } from "../program/program.ts";
import { type Arena, NONE } from "../state/arena.ts";
import { TAKEN_SERIAL } from "../state/records.ts";
import type { Match } from "../state/start.ts";
import { compareTaken, latestOf, ownArrival, previousOf } from "../state/taken.ts";

/** The serial of the first event at which a match may still have started; null if the named step took nothing. */
export function resumeAfter(arena: Arena, { serial, taken }: Match, { strategy, step }: Skip): number | null {
  if (strategy === "skipToNext") return serial + 1;
  if (strategy === "skipPastLastEvent") return arena.getFloat(taken, TAKEN_SERIAL) + 1;
  let node = latestOf(arena, taken, step);
  if (node === NONE) return null;
  if (strategy === "skipToLast") return arena.getFloat(node, TAKEN_SERIAL);
  for (let earlier = node; earlier !== NONE; earlier = previousOf(arena, node)) node = earlier;
  return ownArrival(arena, node, 0).serial;
}

/** Whether a match drops its own start as it comes out, so that no match of that start behind it can. */
export function endsItsStart(arena: Arena, match: Match | undefined, skip: Skip): boolean {
  return match !== undefined && (resumeAfter(arena, match, skip) ?? 0) > match.serial;
}

/** Runs mostly finish in the order that they started, which is cheaper to confirm than to establish. */
export function sortMatches(arena: Arena, matches: Match[]): void {
  for (let at = 1; at < matches.length; at++) {
    if ((matches[at - 1] as Match).serial < (matches[at] as Match).serial) continue;
    matches.sort((a, b) => a.serial - b.serial || compareTaken(arena, a.taken, b.taken));
    return;
  }
}
