import type { Automaton, Step } from "../program/automaton.ts";
import type { EventData } from "../results.ts";
import { type Arena, NONE } from "../state/arena.ts";
import { TAKEN_BEFORE, TAKEN_PARENT, TAKEN_STEP, type Taken } from "../state/records.ts";
import { lengthOf, notesOf, ownCount } from "../state/taken.ts";

/** The last node of each stretch of one step, latest first. Only ever used within one call. */
const ends: Taken[] = [];

/** Each step's events, with the steps in the order that they first took one. */
export function eventsByStep(
  arena: Arena,
  { steps, hasRounds }: Automaton,
  last: Taken,
): Record<string, EventData[]> {
  const events: Record<string, EventData[]> = {};
  let count = 0;
  for (let end = last; end !== NONE; end = arena.get(end, TAKEN_BEFORE)) ends[count++] = end;
  while (count > 0) {
    const end = ends[--count] as Taken;
    const { name } = steps[arena.get(end, TAKEN_STEP)] as Step;
    const length = lengthOf(arena, end) - lengthOf(arena, arena.get(end, TAKEN_BEFORE));
    const list = length === 1 ? [arena.getValue<EventData>(end)] : eventsOfLoop(arena, end, length);
    if (hasRounds && Object.hasOwn(events, name)) for (const event of list) events[name]?.push(event);
    else setOwn(events, name, list);
  }
  return events;
}

function eventsOfLoop(arena: Arena, end: Taken, length: number): EventData[] {
  const list = new Array<object>(length);
  for (let node = end, at = length; at > 0; node = arena.get(node, TAKEN_PARENT)) {
    const span = notesOf(arena, node);
    if (!span?.log) list[--at] = arena.getValue<object>(node);
    else
      for (let own = ownCount(arena, node) - 1; own >= 0; own--)
        list[--at] = span.log.at(span.from + own).event;
  }
  return list as EventData[];
}

/** Assigns as `JSON.parse` does: `__proto__` is a name like any other. */
export function setOwn(target: Record<string, unknown>, name: string, value: unknown): void {
  if (name !== "__proto__") target[name] = value;
  else Object.defineProperty(target, name, { value, enumerable: true, writable: true, configurable: true });
}
