/** Counts the matches that have all their events, and that a rule would report if only time went on. */
import type { LoopEnd } from "../state/cohort.ts";
import { type Lane, RUN_START, RUN_TAKEN, type Run } from "../state/records.ts";
import { ownEvents } from "../state/separation.ts";
import { heldBy, isLoopEnd, startsOf } from "../state/start.ts";
import { release } from "../state/taken.ts";
import type { Reporter } from "./reporter.ts";
import type { Rule } from "./rule.ts";

/** A loop can stand for millions of matches in one lane, and nobody needs those counted. */
const MOST_TRIED = 10_000;

export function countWaitingMatches(rule: Rule, reporter: Reporter): number {
  const oneForAKey = rule.suppresses || rule.skip?.strategy === "skipPastLastEvent";
  return rule.listLanes().reduce((sum, lane) => {
    const count = reporter.isSilent(rule, rule.store.getValue(lane)) ? 0 : countIn(rule, lane, reporter);
    return sum + (oneForAKey ? Math.min(count, 1) : count);
  }, 0);
}

function countIn(rule: Rule, lane: Lane, reporter: Reporter): number {
  const { store } = rule;
  const key = store.getValue<string>(lane);
  let tried = 0;
  const matchesOf = (run: Run): number => {
    const [start, shared] = [store.get(run, RUN_START), store.get(run, RUN_TAKEN)];
    const { absence, complete } = rule.transitionOf(run);
    if (!(absence || complete) || tried > MOST_TRIED) return 0;
    if (!isLoopEnd(store, start)) return Number(reporter.passesHaving(rule, key, shared));
    const end = store.getValue<LoopEnd>(start);
    return end.cohort.membersOf(end, false).filter((member) => {
      const taken = ownEvents(end, member, shared);
      const passes = reporter.passesHaving(rule, key, taken);
      release(store, taken);
      tried++;
      return passes;
    }).length;
  };
  const held = startsOf(store, lane).reduce((sum, start) => sum + (heldBy(store, start)?.length ?? 0), 0);
  return rule.runsIn(lane).reduce((sum, run) => sum + matchesOf(run), held);
}
