/**
 * A pattern as an NFA. It names conditions by their slots and holds no state, so rules that differ only in
 * their conditions share one automaton, which then stays in the processor's caches however many they are.
 */
import { intern } from "@weir/conditions";
import { type PatternNode, type PatternTree, type StepNode, stepsOf } from "@weir/rule-schema";
import { type Condition, readsBeforeLatest, untilSlot, whereSlot } from "./conditions.ts";
import { boundsOf, findRoutes, isAlternative, lineageOf, type Route, type Stage } from "./routes.ts";

/** A condition as the automaton knows it. */
export interface Check {
  readonly slot: number;
  readonly readsSteps: boolean;
  readonly reach: number;
  /** The index of the value that partial matches wait by, or -1. */
  readonly joinKey: number;
}

/** A step that takes events. */
export interface Step {
  readonly name: string;
  readonly index: number;
  readonly check: Check;
  readonly state: NfaState;
  /** The one transition that follows it, where no loop or group has a say. */
  onlyNext: Transition | null;
}

/** Where a partial match is once a step, or a member of an `anyOrder`, has taken an event. */
export interface NfaState {
  readonly min: number;
  readonly max: number;
  /** The repeated groups around it, outermost first. */
  readonly groups: readonly PatternNode[];
  readonly steps: Step[];
  readonly next: Transition[];
  /** Whether the runs made here must know their siblings, because one of them is greedy. */
  hasGreedy: boolean;
  /** A loop in which all partial matches that took the same latest event go on alike. */
  sharesLoop: boolean;
}

/** A NOT step. */
export interface Guard {
  readonly name: string;
  readonly check: Check;
}

/** The member of an `anyOf` that a transition's target lies in. Members are named by their index in the tree. */
export interface Alternative {
  readonly member: number;
  readonly others: readonly number[];
  /** Differs between an `anyOf` and those around it. */
  readonly bit: number;
}

interface Builder {
  readonly tree: PatternTree;
  readonly checks: readonly Check[];
  alternativeOf(member: PatternNode): Alternative;
}

const NOTHING: readonly never[] = [];
const mapped = <From, To>(list: readonly From[], map: (item: From) => To): readonly To[] =>
  list.length === 0 ? NOTHING : list.map(map);

/** One way out of a state. A run waits on exactly one. */
export class Transition {
  /** Among the automaton's transitions and waits; -1 for one on which nothing ever waits. */
  index = -1;
  wait = -1;
  readonly route: Route;
  /** Among the transitions out of the same state. */
  readonly position: number;
  /** Null at the pattern's end. */
  readonly target: NfaState | null;
  readonly notNext: readonly Guard[];
  readonly forbidden: readonly Guard[];
  readonly untils: readonly { check: Check; entered: boolean }[];
  readonly hasLimit: boolean;
  /** The same wait once the event that `notNext` tests has passed. */
  readonly afterNext: Transition | null;
  readonly checks: readonly Check[];
  /** The one step waited for, where nothing but its condition and the join decide. */
  readonly onlyStep: Step | null;
  readonly takesAny: boolean;
  readonly needsNext: boolean;
  /** Any event of the key changes something here. */
  readonly strict: boolean;
  /** One event can have different outcomes for the runs here. */
  readonly readsSteps: boolean;
  readonly reach: number;
  /** The values by which its runs can be looked up. */
  readonly joinKeys: readonly number[];
  /** The end, with no NOT step left to wait for. */
  readonly complete: boolean;
  /** The end, reached when time runs out. */
  readonly absence: boolean;
  /** Not so a complete run, which ends with its greedy loop, nor a final NOT with a `within` of its own. */
  readonly endsWithWindow: boolean;
  /** The next repeat of the step just taken. */
  readonly stays: boolean;
  /** The rounds of a run that enters all of the target's groups anew. */
  readonly firstRounds: readonly number[];
  readonly inside: readonly Alternative[];
  readonly leaves: readonly Alternative[];
  /** The bits of the `anyOf`s that it goes into. */
  readonly enterBits: number;

  constructor(route: Route, position: number, target: NfaState | null, builder: Builder) {
    const { tree, checks, alternativeOf } = builder;
    const guard = (step: StepNode): Guard => ({ name: step.name, check: checks[whereSlot(step)] as Check });
    const steps = target?.steps ?? NOTHING;
    this.route = route;
    this.position = position;
    this.target = target;
    this.notNext = mapped(route.notNext, guard);
    this.forbidden = mapped(route.forbidden, guard);
    this.untils = mapped(route.untils, ({ loop, entered }) => ({
      check: checks[untilSlot(tree, loop)] as Check,
      entered,
    }));
    this.hasLimit = route.limit !== Infinity;
    this.afterNext =
      route.notNext.length > 0 ? new Transition({ ...route, notNext: [] }, position, target, builder) : null;
    this.checks = [...steps, ...this.notNext, ...this.forbidden, ...this.untils].map(({ check }) => check);
    this.onlyStep = this.checks.length === 1 ? (steps[0] ?? null) : null;
    this.takesAny = route.join === "followedByAny";
    this.needsNext = route.join === "next";
    this.strict = this.needsNext || this.afterNext !== null;
    this.readsSteps = steps.length > 1 || this.checks.some(({ readsSteps }) => readsSteps);
    this.reach = this.checks.reduce((least, { reach }) => Math.min(least, reach), Infinity);
    const keys = this.strict ? NOTHING : this.checks.map(({ joinKey }) => joinKey).filter((key) => key >= 0);
    this.joinKeys = keys.length === 0 ? NOTHING : [...new Set(keys)];
    this.complete = this.checks.length === 0;
    this.absence = target === null && this.afterNext === null && !this.complete;
    this.endsWithWindow = !this.complete && (target !== null || !this.hasLimit);
    this.stays = route.repeats !== null && route.repeats.kind !== "group";
    this.firstRounds = mapped(route.groups, () => 1);
    this.inside = mapped(lineageOf(route.target ?? undefined).filter(isAlternative), alternativeOf);
    this.leaves = mapped(route.leaves, alternativeOf);
    this.enterBits = route.enters.reduce((bits, member) => bits | alternativeOf(member).bit, 0);
  }
}

/** The transitions whose runs share a list in each lane: one, unless the pattern has very many. */
export interface Wait {
  readonly only: Transition | null;
  readonly transitions: readonly Transition[];
}

/** Each lane has room for all waits, and optional steps multiply the transitions. */
export const MAX_WAITS = 24;

export class Automaton {
  /** Those on which runs can wait. */
  readonly transitions: readonly Transition[];
  readonly waits: readonly Wait[];
  readonly start: readonly Transition[];
  /** By index; a NOT step has none. */
  readonly steps: readonly (Step | undefined)[];
  /** The first step, where an event that passes its test surely starts a match, and only there. */
  readonly sureStart: Step | null;
  readonly hasGreedy: boolean;
  readonly hasRounds: boolean;
  /** Either of those two. */
  readonly notesRuns: boolean;
  readonly hasJoins: boolean;
  readonly sharesLoops: boolean;
  readonly hasAlternatives: boolean;
  /** Whether some run can wait at the pattern's end, and whether one does so past the rule's window. */
  readonly waitsAtEnd: boolean;
  readonly outlivesWindow: boolean;

  constructor(tree: PatternTree, conditions: readonly Condition[]) {
    const routes = findRoutes(tree);
    const builder = builderFor(tree, conditions);
    const states = new Map<Stage, NfaState>();
    const steps: (Step | undefined)[] = tree.steps.map(() => undefined);

    const stateOf = ({ target, groups }: Route): NfaState | null => {
      if (target === null) return null;
      let state = states.get(target);
      if (state) return state;
      const { min, max } = boundsOf(target);
      state = { min, max, groups, steps: [], next: [], hasGreedy: false, sharesLoop: false };
      for (const node of stepsOf(target)) {
        const check = builder.checks[whereSlot(node)] as Check;
        const step = { name: intern(node.name), index: node.index, check, state, onlyNext: null };
        state.steps.push(step);
        steps[node.index] = step;
      }
      states.set(target, state);
      return state;
    };
    const toTransition = (route: Route, position: number): Transition =>
      new Transition(route, position, stateOf(route), builder);

    this.start = routes.start.map((route, position) => toTransition({ ...route, limit: Infinity }, position));
    // In the order written, so each stage was reached by an earlier one.
    for (const [stage, after] of routes.after) link(states.get(stage) as NfaState, after.map(toTransition));
    const all = [...states.values()];
    this.steps = steps;
    this.transitions = all
      .flatMap(({ next }) => next.filter(({ complete, route }) => !complete || route.yieldsTo.length > 0))
      .flatMap((transition) => (transition.afterNext ? [transition, transition.afterNext] : [transition]));
    this.waits = assignWaits(this.transitions);
    const first = this.start.length === 1 ? (this.start[0]?.onlyStep ?? null) : null;
    this.sureStart =
      first !== null && !first.check.readsSteps && first.state.groups.length === 0 ? first : null;
    this.hasGreedy = all.some(({ hasGreedy }) => hasGreedy);
    this.hasRounds = all.some(({ groups }) => groups.length > 0);
    this.notesRuns = this.hasGreedy || this.hasRounds;
    this.sharesLoops = all.some(({ sharesLoop }) => sharesLoop);
    this.hasJoins = this.transitions.some(({ joinKeys }) => joinKeys.length > 0);
    this.hasAlternatives = tree.nodes.some(isAlternative);
    this.waitsAtEnd = this.transitions.some(({ target }) => target === null);
    this.outlivesWindow = this.transitions.some(
      ({ complete, endsWithWindow }) => !complete && !endsWithWindow,
    );
  }
}

function builderFor(tree: PatternTree, conditions: readonly Condition[]): Builder {
  const indexes = new Map(tree.nodes.map((node, index) => [node, index]));
  const indexOf = (node: PatternNode): number => indexes.get(node) as number;
  const alternatives = new Map<PatternNode, Alternative>();
  for (const node of tree.nodes.filter(isAlternative)) {
    const others = (node.parent?.members ?? []).filter((other) => other !== node).map(indexOf);
    const depth = lineageOf(node.parent).filter(isAlternative).length;
    alternatives.set(node, { member: indexOf(node), others, bit: 1 << (depth % 24) });
  }
  return {
    tree,
    checks: conditions.map(({ ofSteps, reach, join }, slot) => ({
      slot,
      readsSteps: ofSteps !== undefined,
      reach,
      joinKey: join?.key ?? -1,
    })),
    alternativeOf: (member) => alternatives.get(member) as Alternative,
  };
}

function link(state: NfaState, next: readonly Transition[]): void {
  const first = next[0] as Transition;
  const step = state.steps[0] as Step;
  for (const transition of next) state.next.push(transition);
  state.hasGreedy = next.some(({ route }) => route.yieldsTo.length > 0);
  if (state.groups.length > 0) return;
  if (next.length === 1 && first.firstRounds.length === 0 && first.leaves.length === 0) step.onlyNext = first;
  state.sharesLoop =
    first.stays && state.steps.length === 1 && !first.takesAny && !readsBeforeLatest(first.reach, step.index);
}

function assignWaits(all: readonly Transition[]): Wait[] {
  const shares: Transition[][] = all.slice(0, MAX_WAITS).map(() => []);
  all.forEach((transition, index) => {
    transition.index = index;
    transition.wait = index % MAX_WAITS;
    shares[transition.wait]?.push(transition);
  });
  return shares.map((transitions) => ({
    only: transitions.length === 1 ? (transitions[0] as Transition) : null,
    transitions,
  }));
}

/** An open-ended loop stops counting at its minimum, so that runs which differ in nothing else are one. */
export function nextCount(count: number, { min, max }: { min: number; max: number }): number {
  return max === Infinity && count >= min ? min : count + 1;
}
