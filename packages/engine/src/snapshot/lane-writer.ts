/** Writes lanes as the lists of numbers that `format.ts` describes. */
import type { Step } from "../program/automaton.ts";
import { NONE } from "../state/arena.ts";
import { type Cohort, type CohortMember, type LoopEnd, memberAt } from "../state/cohort.ts";
import type { Arrival, EventLog } from "../state/event-log.ts";
import {
  type Lane,
  RUN_COUNT,
  RUN_TAKEN,
  type Run,
  type Start,
  TAKEN_FLAGS,
  TAKEN_PARENT,
  TAKEN_STEP,
  type Taken,
} from "../state/records.ts";
import type { RuleState } from "../state/rule-state.ts";
import { runNotes } from "../state/run.ts";
import { heldBy, runsOf, type StartNotes, startsOf } from "../state/start.ts";
import type { Store } from "../state/store.ts";
import { latestArrival, notesOf, ownCount } from "../state/taken.ts";
import { COMPLETED, ENTERED_SHIFT, NOTED, PAST_NOT_NEXT, SPANS } from "./format.ts";

/** The events that are held, each once. */
export class ArrivalTable {
  readonly arrivals: Arrival[] = [];
  private readonly indexes = new Map<number, number>();

  indexOf(arrival: Arrival): number {
    let index = this.indexes.get(arrival.serial);
    // A rewind gives an event in a window another time.
    if (index === undefined || this.arrivals[index]?.time !== arrival.time) {
      index = this.arrivals.push(arrival) - 1;
      this.indexes.set(arrival.serial, index);
    }
    return index;
  }
}

export class LaneWriter {
  readonly keys: string[] = [];
  readonly numbers: number[] = [];
  private readonly store: Store;
  private readonly table: ArrivalTable;
  private readonly versions: ReadonlyMap<RuleState, number>;
  private readonly logs = new Map<EventLog, number>();
  private readonly families = new Map<readonly Run[], number>();
  /** The indexes of the nodes of the lane at hand. */
  private readonly nodes = new Map<Taken, number>();

  /** `versions` gives the number under which each rule is saved. */
  constructor(store: Store, table: ArrivalTable, versions: ReadonlyMap<RuleState, number>) {
    this.store = store;
    this.table = table;
    this.versions = versions;
  }

  write(rule: RuleState, lane: Lane): void {
    const { store, numbers } = this;
    const key = store.getValue<string>(lane);
    const starts = startsOf(store, lane);
    this.keys.push(key);
    // Between two lanes of a snapshot in pieces, a record may be freed and used again.
    this.nodes.clear();
    if (this.logs.size > 0) this.logs.clear();
    if (this.families.size > 0) this.families.clear();
    const nodeCount = numbers.push(this.versions.get(rule) as number, 0, 0) - 1;
    const cohorts = this.addAllNodes(starts);
    numbers[nodeCount] = this.nodes.size;
    numbers.push(starts.length);
    for (const start of starts) this.start(rule, start);
    numbers.push(cohorts?.size ?? 0);
    if (cohorts !== null) {
      const positions = new Map(starts.map((start, at) => [start, at]));
      for (const cohort of cohorts) this.cohort(cohort, positions);
    }
    if (rule.automaton.hasAlternatives)
      for (const start of starts) this.list(store.getValue<StartNotes | null>(start)?.completed ?? []);
    if (rule.caughtUp !== null) {
      const cursors = [...(rule.caughtUp.get(key) ?? [])].filter(([follower]) => this.versions.has(follower));
      this.each(cursors, ([follower, serial]) => numbers.push(this.versions.get(follower) as number, serial));
    }
    numbers[nodeCount - 1] = numbers.length - nodeCount;
  }

  /** Returns the lane's cohorts, which it finds on the way. */
  private addAllNodes(starts: readonly Start[]): Set<Cohort> | null {
    const { store } = this;
    let cohorts: Set<Cohort> | null = null;
    for (const start of starts) {
      for (const run of runsOf(store, start)) {
        const member = memberAt(store, run);
        this.addNodes(member ? member.prefix : store.get(run, RUN_TAKEN));
        if (member?.cohort) cohorts = (cohorts ?? new Set<Cohort>()).add(member.cohort);
      }
      for (const { taken } of heldBy(store, start) ?? []) this.addNodes(taken);
    }
    for (const end of cohorts === null ? [] : [...cohorts].flatMap(endsOf)) {
      this.addNodes(end.root);
      for (const run of runsOf(store, end.record)) this.addNodes(store.get(run, RUN_TAKEN));
    }
    return cohorts;
  }

  private addNodes(last: Taken): void {
    const { store, nodes, numbers } = this;
    const unwritten: Taken[] = [];
    for (let node = last; node !== NONE && !nodes.has(node); node = store.get(node, TAKEN_PARENT))
      unwritten.push(node);
    for (const node of unwritten.reverse()) {
      const notes = notesOf(store, node);
      const own = store.get(node, TAKEN_FLAGS);
      const flags =
        (own & 1) |
        ((own >> 1) << ENTERED_SHIFT) |
        (notes?.log ? SPANS : 0) |
        (notes?.completed ? COMPLETED : 0);
      const event = this.table.indexOf(latestArrival(store, node));
      numbers.push(event, store.get(node, TAKEN_STEP), this.nodeOf(store.get(node, TAKEN_PARENT)), flags);
      if (notes?.log) {
        this.log(notes.log);
        numbers.push(notes.from, ownCount(store, node));
      }
      if (notes?.completed) this.list(notes.completed);
      nodes.set(node, nodes.size);
    }
  }

  private start(rule: RuleState, start: Start): void {
    const { store } = this;
    const runs = runsOf(store, start).filter((run) => memberAt(store, run) === null);
    this.each(runs, (run) => this.run(rule, run));
    this.each(heldBy(store, start) ?? [], ({ taken, end }) => this.numbers.push(this.nodeOf(taken), end));
  }

  private run(rule: RuleState, run: Run): void {
    const { store, numbers } = this;
    const taken = store.get(run, RUN_TAKEN);
    const transition = rule.transitionOf(run);
    const { rounds, siblings } = runNotes(rule, run);
    const { state } = rule.automaton.steps[store.get(taken, TAKEN_STEP)] as Step;
    const noted = siblings !== null || rounds.length > 0;
    const flags = (state.next[transition.position] === transition ? 0 : PAST_NOT_NEXT) | (noted ? NOTED : 0);
    numbers.push(this.nodeOf(taken), transition.position, store.get(run, RUN_COUNT), flags);
    if (!noted) return;
    if (siblings !== null && !this.families.has(siblings)) this.families.set(siblings, this.families.size);
    numbers.push(siblings === null ? -1 : (this.families.get(siblings) as number));
    this.list(rounds);
  }

  private cohort(cohort: Cohort, starts: ReadonlyMap<Start, number>): void {
    const { numbers, store } = this;
    numbers.push(cohort.step.index);
    this.log(cohort.log);
    this.each([...cohort.members.list(), ...cohort.counting.list()], (member: CohortMember) => {
      const { start, prefix, from, base, since } = member;
      numbers.push(
        starts.get(start) as number,
        this.nodeOf(prefix),
        from,
        base,
        since === Infinity ? -1 : since,
      );
    });
    this.each(endsOf(cohort), (end) => {
      numbers.push(end.position, this.nodeOf(end.root));
      this.each(runsOf(store, end.record), (run) => this.run(cohort.rule, run));
    });
  }

  private log(log: EventLog): void {
    const known = this.logs.get(log);
    this.numbers.push(known ?? this.logs.size);
    if (known !== undefined) return;
    this.logs.set(log, this.logs.size);
    this.numbers.push(log.start);
    this.list(log.slice(log.start, log.end).map((arrival) => this.table.indexOf(arrival)));
  }

  private nodeOf(node: Taken): number {
    return node === NONE ? -1 : (this.nodes.get(node) as number);
  }

  private list(items: readonly number[]): void {
    this.each(items, (item) => this.numbers.push(item));
  }

  private each<Item>(items: readonly Item[], write: (item: Item) => void): void {
    this.numbers.push(items.length);
    for (const item of items) write(item);
  }
}

function endsOf({ firstEnd }: Cohort): LoopEnd[] {
  const ends: LoopEnd[] = [];
  for (let end = firstEnd; end !== null; end = end.after) ends.push(end);
  return ends;
}
