/**
 * Rules with the same first step keep each start once. A holder takes the events of that step, and a rule makes
 * partial matches of its own from them only when an event comes that its second step may want.
 */

import { referencesOf } from "@weir/conditions";
import type { Step } from "../program/automaton.ts";
import { ANY_EVENT } from "../program/conditions.ts";
import { type Program, programOf } from "../program/program.ts";
import { NONE } from "../state/arena.ts";
import { TIMER_DEADLINE } from "../state/deadlines.ts";
import { firstWhere } from "../state/members.ts";
import { LANE_KEY_HASH, type Lane, RUN_TAKEN, type Start } from "../state/records.ts";
import { NO_ROUNDS } from "../state/run.ts";
import { addStart, firstRun, newestStart, serialOf, startBefore, startsOf } from "../state/start.ts";
import type { Store } from "../state/store.ts";
import { addTaken, latestArrival, release } from "../state/taken.ts";
import { Account } from "./account.ts";
import { STEPS } from "./budget.ts";
import type { Completion } from "./completion.ts";
import type { Context } from "./context.ts";
import type { Cursor } from "./cursor.ts";
import type { Forking } from "./forking.ts";
import { type Following, Rule, type RuleTest } from "./rule.ts";

/** The rules that could share one first step. They do once they have a holder. */
interface Group {
  readonly id: string;
  readonly rules: Set<Rule>;
  holder: Rule | null;
}

/** Whether nothing but an event that its second step may want does anything to a rule's new partial match. */
export function canShareStarts({ automaton: { sureStart }, within, document }: Program): boolean {
  if (sureStart === null || sureStart.state.max > 1 || within === Infinity || document.timeouts) return false;
  return sureStart.state.next.every(
    ({ target, strict, hasLimit }) => target !== null && !strict && !hasLimit,
  );
}

/** The first step of `program`, and a second that never comes. */
function holderProgram(program: Program): Program {
  const { conditions, key, filter, automaton, within } = program;
  const bare = programOf({ id: "", pattern: [{ name: "start" }, { name: "rest" }] }, new Map());
  const first = conditions[(automaton.sureStart as Step).check.slot];
  return {
    ...bare,
    key,
    filter,
    within,
    conditions: [conditions[ANY_EVENT], first, first] as Program["conditions"],
  };
}

const firstTestOf = ({ tests, automaton }: Rule): RuleTest =>
  tests[(automaton.sureStart as Step).check.slot] as RuleTest;

export class SharedStarts {
  /** By their holders. */
  readonly active = new Map<Rule, Group>();
  private readonly groups = new Map<RuleTest, Map<string, Group>>();
  private readonly groupOf = new Map<Rule, Group>();
  /** How many starts each rule has not taken over, as of one state of its holder. */
  private readonly counted = new WeakMap<Rule, { stamp: string; pending: Map<Rule, number> }>();
  private readonly context: Context;
  private readonly store: Store;
  private readonly cursor: Cursor;
  private readonly forking: Forking;
  private readonly completion: Completion;

  constructor(context: Context, cursor: Cursor, forking: Forking, completion: Completion) {
    this.context = context;
    this.store = context.store;
    this.cursor = cursor;
    this.forking = forking;
    this.completion = completion;
  }

  /** For a rule that may have become able to share. */
  join(rule: Rule): void {
    const group = this.groupOf.get(rule) ?? this.enrol(rule);
    if (group !== null && group.rules.size >= this.context.tuning.shareStartsFrom) this.activate(group);
    if (group?.holder && rule.following === null)
      rule.follow({ holder: group.holder, since: this.cursor.serial });
  }

  /** For a rule that shared its starts when a snapshot was taken. Returns their holder. */
  rejoin(rule: Rule, since: number): Rule | null {
    const group = this.enrol(rule);
    if (group === null) return null;
    const holder = this.activate(group);
    rule.follow({ holder, since });
    return holder;
  }

  /** With `keep`, the rule makes partial matches of all starts that it has not taken over. */
  leave(rule: Rule, keep: boolean): void {
    const { store, completion } = this;
    const group = this.groupOf.get(rule);
    if (!group) return;
    const { holder } = group;
    for (const shared of holder?.listLanes() ?? []) {
      store.protect(shared);
      if (keep) {
        const lane =
          rule.space.findBeside(shared, rule) ||
          rule.addLane(store.getValue(shared), store.get(shared, LANE_KEY_HASH));
        completion.open(rule, lane);
        this.takeOver(rule, lane, shared, -Infinity);
        this.context.budget.work = 0;
        completion.settle(rule, lane);
      }
      holder?.caughtUp?.get(store.getValue(shared))?.delete(rule);
    }
    if (holder !== null) this.counted.delete(holder);
    if (rule.following !== null) rule.follow(null);
    this.groupOf.delete(rule);
    group.rules.delete(rule);
    if (group.rules.size === 0) this.dissolve(group, firstTestOf(rule));
  }

  /** For the open lane of a rule that shares its starts, before the current event is offered to it. */
  catchUp(rule: Rule, lane: Lane): void {
    const { cursor, store } = this;
    const { holder } = rule.following as Following;
    const shared = rule.space.find(holder);
    if (shared !== NONE) store.protect(shared);
    const tookOver = shared !== NONE && this.takeOver(rule, lane, shared, cursor.time);
    // A match that this event ends may skip the start that it makes, so that start must be the rule's own.
    rule.starting = firstTestOf(rule).passes(cursor);
    if (rule.starting) rule.events--;
    else if (!tookOver) return;
    const key = store.getValue<string>(lane);
    const cursors = holder.caughtUp?.get(key);
    if (cursors) cursors.set(rule, cursor.serial);
    else holder.caughtUp?.set(key, new Map<Rule, number>().set(rule, cursor.serial));
  }

  /** The rules that have not taken over one of a holder's starts. */
  waitingFor(holder: Rule, shared: Lane, serial: number): Rule[] {
    return [...(this.active.get(holder)?.rules ?? [])].filter(
      (rule) => this.caughtUpTo(rule, shared) < serial,
    );
  }

  /** How many of a rule's partial matches its holder keeps. Counted for all its rules at once, and only when asked. */
  pendingOf(rule: Rule): number {
    const holder = rule.following?.holder;
    if (!holder) return 0;
    const stamp = `${this.cursor.serial} ${holder.size}`;
    let counted = this.counted.get(holder);
    if (counted?.stamp !== stamp || !counted.pending.has(rule)) {
      counted = { stamp, pending: this.countPending(holder) };
      this.counted.set(holder, counted);
    }
    // Each start would have forked once for each way out of the first step.
    return (counted.pending.get(rule) as number) * (rule.automaton.sureStart as Step).state.next.length;
  }

  /** A rule's part of the events that its holder keeps. */
  shareOf({ following }: Rule): number {
    return following ? following.holder.held / (this.active.get(following.holder) as Group).rules.size : 0;
  }

  private countPending(holder: Rule): Map<Rule, number> {
    const { store } = this;
    const countAbove = (serials: readonly number[], serial: number): number =>
      serials.length - firstWhere(serials, 0, (each) => each > serial);
    const pending = new Map([...(this.active.get(holder)?.rules ?? [])].map((rule) => [rule, 0]));
    const all: number[] = [];
    for (const shared of holder.listLanes()) {
      const serials = startsOf(store, shared).map((start) => serialOf(store, start));
      for (const serial of serials) all.push(serial);
      for (const [follower, serial] of holder.caughtUp?.get(store.getValue(shared)) ?? []) {
        const rule = follower as Rule;
        const taken = countAbove(serials, (rule.following as Following).since) - countAbove(serials, serial);
        pending.set(rule, (pending.get(rule) as number) - taken);
      }
    }
    all.sort((a, b) => a - b);
    for (const [rule, count] of pending)
      pending.set(rule, count + countAbove(all, (rule.following as Following).since));
    return pending;
  }

  private caughtUpTo(rule: Rule, shared: Lane): number {
    const { holder, since } = rule.following as Following;
    return holder.caughtUp?.get(this.store.getValue(shared))?.get(rule) ?? since;
  }

  /** Returns whether there was any start to look at. */
  private takeOver(rule: Rule, lane: Lane, shared: Lane, now: number): boolean {
    const { store } = this;
    const step = rule.automaton.sureStart as Step;
    const known = this.caughtUpTo(rule, shared);
    const fresh: Start[] = [];
    for (let start = newestStart(store, shared); start !== NONE; start = startBefore(store, shared, start)) {
      if (serialOf(store, start) <= known) break;
      fresh.push(start);
    }
    for (let at = fresh.length - 1; at >= 0; at--) {
      const deadline = store.getFloat(fresh[at] as Start, TIMER_DEADLINE);
      if (deadline <= now) continue;
      const arrival = latestArrival(store, store.get(firstRun(store, fresh[at] as Start), RUN_TAKEN));
      const start = addStart(store, lane, arrival.serial);
      const taken = addTaken(store, NONE, step.index, arrival);
      this.forking.fork(rule, lane, start, taken, step, 1, NO_ROUNDS);
      release(store, taken);
      rule.window?.set(start, deadline);
      this.context.budget.work += STEPS.take;
    }
    return fresh.length > 0;
  }

  private enrol(rule: Rule): Group | null {
    if (!rule.starts || !canShareStarts(rule.program)) return null;
    const test = firstTestOf(rule);
    const id = `${rule.space.id} ${rule.program.within}`;
    const groups = this.groups.get(test) ?? new Map<string, Group>();
    const group = groups.get(id) ?? { id, rules: new Set(), holder: null };
    this.groups.set(test, groups.set(id, group));
    this.groupOf.set(rule, group);
    group.rules.add(rule);
    return group;
  }

  private activate(group: Group): Rule {
    if (group.holder !== null) return group.holder;
    const [{ program, views, channel }] = group.rules as unknown as [Rule];
    const account = new Account("", Infinity);
    const holder = new Rule(holderProgram(program), account, 0, channel, this.context);
    account.muted = true;
    holder.caughtUp = new Map();
    // The windows that only later steps read must go when their rule does.
    const read = holder.program.conditions.flatMap(({ whole }) => (whole ? referencesOf(whole) : []));
    holder.bind(
      holder.program,
      new Map([...views].filter(([name]) => read.some(({ step }) => step === name))),
      true,
    );
    // The rules that follow it speak for it, in a trace and in an error about a missing time.
    channel.rules.delete(holder);
    channel.timedRules.delete(holder);
    group.holder = holder;
    this.active.set(holder, group);
    for (const rule of group.rules) rule.follow({ holder, since: this.cursor.serial });
    return holder;
  }

  private dissolve({ id, holder }: Group, test: RuleTest): void {
    const groups = this.groups.get(test);
    if (groups?.delete(id) && groups.size === 0) this.groups.delete(test);
    if (holder === null) return;
    this.completion.dropAll(holder);
    this.active.delete(holder);
    holder.dispose();
  }
}
