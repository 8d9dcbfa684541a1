/** Adapts a history that only carries folds along, and has no windows. */
import type { Fold } from "../aggregates/contract.ts";
import type { FoldHistory, History } from "../scope.ts";

type Link = { event: object; earlier: Link } | null;

const ALL_EVENTS: Fold<Link> = {
  empty: null,
  add: (earlier, { event }) => ({ event, earlier }),
  result(latest) {
    const events: object[] = [];
    for (let link = latest; link !== null; link = link.earlier) events.push(link.event);
    return events.reverse();
  },
};

export function historyOf<Taken>(history: History<Taken> | FoldHistory<Taken>): History<Taken> {
  if ("aggregate" in history) return history;
  const folded = (name: string, step: string, fold: Fold) => {
    const stateOf = history.fold({ name, step, path: [] }, fold);
    return (taken: Taken) => fold.result(stateOf(taken));
  };
  return {
    event: (step, index) => history.event(step, index),
    number: (step, path) => history.number?.(step, path),
    events: (step) => folded("events", step, ALL_EVENTS) as (taken: Taken) => object[],
    aggregate: ({ id, step, fold }) => folded(id, step, fold),
  };
}
