/** What one event means for a partial match at one place. This is the whole of contiguity, `until` and negation. */
import type { Guard, Place, Taker } from "../automaton/automaton.ts";
import { type Arena, NONE } from "../state/arena.ts";
import type { Cursor } from "../state/cursor.ts";
import { TAKEN_PARENT, TAKEN_STEP, type Taken } from "../state/taken.ts";
import type { EndReason } from "../trace.ts";

export class Verdict {
  /** The step that takes the event. Unless the join is `followedByAny`, the fork moves on with it. */
  taker: Taker | null = null;
  /** Why the fork cannot wait on. */
  end: EndReason | null = null;
  /** The name of the NOT step. */
  forbiddenBy: string | null = null;
  private readonly arena: Arena;

  constructor(arena: Arena) {
    this.arena = arena;
  }

  /** Returns whether the event changes anything. */
  judge(place: Place, cursor: Cursor, taken: Taken): boolean {
    this.end = this.forbiddenBy = null;
    const { onlyTaker } = place;
    if (onlyTaker === null) return this.judgeGuarded(place, cursor, taken);
    if (onlyTaker.check.passes(cursor, taken)) {
      this.taker = onlyTaker;
      return true;
    }
    this.taker = null;
    if (place.needsNext) this.end = "contiguity";
    return place.needsNext;
  }

  private judgeGuarded(place: Place, cursor: Cursor, taken: Taken): boolean {
    this.taker = null;
    if (this.forbids(place.notNext, cursor, taken)) return true;
    const accepting = acceptingStep(this.arena, place, cursor, taken);
    this.taker = accepting;
    for (const { check, entered } of place.untils) {
      if (!check.passes(cursor, taken)) continue;
      this.taker = null;
      if (entered || (accepting !== null && !place.takesAny)) this.end = "until";
    }
    if (this.end !== null || (this.taker !== null && !place.takesAny)) return true;
    if (place.needsNext) this.end = "contiguity";
    else this.forbids(place.forbidden, cursor, taken);
    return this.taker !== null || this.end !== null || place.afterNext !== null;
  }

  private forbids(guards: readonly Guard[], cursor: Cursor, taken: Taken): boolean {
    for (let at = 0; at < guards.length; at++) {
      const guard = guards[at] as Guard;
      if (!guard.check.passes(cursor, taken)) continue;
      this.end = "forbidden";
      this.forbiddenBy = guard.name;
      return true;
    }
    return false;
  }
}

function acceptingStep(arena: Arena, place: Place, cursor: Cursor, taken: Taken): Taker | null {
  if (place.station === null) return null;
  for (const taker of freeSteps(arena, place, taken)) if (taker.check.passes(cursor, taken)) return taker;
  return null;
}

/** The steps that a place waits for: of an `anyOrder`, those that this round has not filled. */
export function freeSteps(arena: Arena, { station, stays }: Place, taken: Taken): readonly Taker[] {
  const takers = station?.takers ?? [];
  if (takers.length < 2 || !stays) return takers;
  // Earlier rounds are whole, so what is left over after them is this round.
  const recent: Taker[] = [];
  for (let node = taken; node !== NONE; node = arena.get(node, TAKEN_PARENT)) {
    const taker = takers.find(({ index }) => index === arena.get(node, TAKEN_STEP));
    if (!taker) break;
    recent.push(taker);
  }
  const filled = recent.slice(0, recent.length % takers.length);
  return takers.filter((taker) => !filled.includes(taker));
}

/** False if the event can change nothing at these places, whatever a partial match has taken. */
export function mayAffect(places: readonly Place[], cursor: Cursor): boolean {
  for (let at = 0; at < places.length; at++) {
    const { strict, checks } = places[at] as Place;
    if (strict) return true;
    for (let each = 0; each < checks.length; each++) if (checks[each]?.mayPass(cursor)) return true;
  }
  return false;
}
