/** The aggregates. Each skips the events whose value it cannot use, as SQL's do. */

import type { PathPart } from "../expression.ts";
import type { Fold, FoldName, TimedEvent } from "../scope.ts";
import { calculate } from "../values/arithmetic.ts";
import { order } from "../values/compare.ts";
import { keyText } from "../values/key.ts";
import { toNumber } from "../values/number.ts";
import { pathReader } from "../values/path.ts";
import { type DistinctSet, NO_KEYS, withKey } from "./distinct.ts";

type Read = (event: unknown) => unknown;

/** Digits beyond 2^53, and null once it has overflowed. */
type Total = ReturnType<typeof calculate>;

interface Link {
  event: object;
  earlier: Link | null;
}

/** The matcher may pass a scope that it goes on to reuse, so a fold keeps a copy. */
function keep({ event, time }: TimedEvent): TimedEvent {
  return { event, time };
}

function plus(total: Total, value: unknown): Total {
  const sum = typeof total === "number" && typeof value === "number" ? total + value : Number.NaN;
  if (Number.isFinite(sum)) return sum;
  return toNumber(value) === undefined ? total : calculate("+", total, value);
}

function count(read: Read): Fold<number> {
  return {
    empty: 0,
    add: (size, { event }) => (read(event) == null ? size : size + 1),
    result: (size) => size,
  };
}

function countDistinct(read: Read): Fold<DistinctSet> {
  return {
    empty: NO_KEYS,
    add(set, { event }) {
      const key = keyText(read(event));
      return key === undefined ? set : withKey(set, key);
    },
    result: (set) => set.size,
  };
}

function sum(read: Read): Fold<Total> {
  return { empty: 0, add: (total, { event }) => plus(total, read(event)), result: (total) => total };
}

function average(read: Read): Fold<{ total: Total; size: number }> {
  return {
    empty: { total: 0, size: 0 },
    add(state, { event }) {
      const value = read(event);
      return toNumber(value) === undefined
        ? state
        : { total: plus(state.total, value), size: state.size + 1 };
    },
    result: ({ total, size }) => calculate("/", total, size),
  };
}

/** Numbers win over text, which is ordered only while no number has come. Of equal values the first stays. */
function beats(value: unknown, best: unknown, direction: 1 | -1): boolean {
  if (typeof value === "number" && typeof best === "number") return (value - best) * direction > 0;
  if (toNumber(value) !== undefined && toNumber(best) === undefined) return true;
  return best === null ? order(value, value) === 0 : order(value, best) * direction > 0;
}

function extreme(read: Read, direction: 1 | -1): Fold {
  return {
    empty: null,
    add(best, { event }) {
      const value = read(event);
      return beats(value, best, direction) ? value : best;
    },
    result: (best) =>
      typeof best === "number" || toNumber(best) === undefined ? best : calculate("+", best, 0),
  };
}

function extremeEvent(read: Read, direction: 1 | -1): Fold<TimedEvent | null> {
  return {
    empty: null,
    add: (best, next) => (beats(read(next.event), best && read(best.event), direction) ? keep(next) : best),
    result: (best) => best,
  };
}

function end(read: Read | undefined, which: "first" | "last"): Fold<TimedEvent | null> {
  return {
    empty: null,
    add: which === "first" ? (kept, next) => kept ?? keep(next) : (_, next) => keep(next),
    result: (kept) => (kept === null || read === undefined ? kept : (read(kept.event) ?? null)),
  };
}

const ALL_EVENTS: Fold<Link | null> = {
  empty: null,
  add: (earlier, { event }) => ({ event, earlier }),
  result(latest) {
    const events: object[] = [];
    for (let link = latest; link !== null; link = link.earlier) events.push(link.event);
    return events.reverse();
  },
};

export function createFold(name: FoldName, path: readonly PathPart[]): Fold {
  const read = pathReader(path);
  switch (name) {
    case "count":
      return count(read);
    case "countDistinct":
      return countDistinct(read);
    case "sum":
      return sum(read);
    case "avg":
      return average(read);
    case "min":
    case "max":
      return extreme(read, name === "max" ? 1 : -1);
    case "minBy":
    case "maxBy":
      return extremeEvent(read, name === "maxBy" ? 1 : -1);
    case "first":
    case "last":
      return end(path.length === 0 ? undefined : read, name);
    case "events":
      return ALL_EVENTS;
  }
}
