import {
  compileCondition,
  type Expression,
  type History,
  type HostFunctions,
  printExpression,
  readsTaken,
} from "@weir/conditions";
import type { Rule } from "../rules/rule.ts";
import { NO_HISTORY } from "../state/history.ts";
import { KeySpace } from "../state/key-space.ts";
import type { Store } from "../state/store.ts";
import type { Taken } from "../state/taken.ts";
import { Check, SharedTest } from "./check.ts";
import { EventIndex, removeFrom } from "./event-index.ts";
import { conjunctsOf, planConjuncts } from "./plan.ts";
import type { Start } from "./trigger.ts";

const NO_TESTS: readonly SharedTest[] = [];

/** One stream of events (the input, or one rule's matches), and all that the rules reading it share. */
export class Channel {
  readonly index = new EventIndex();
  /** With their entries in the index. */
  readonly rules = new Map<Rule, Start[]>();
  /** The rules that cannot take a record without a time. */
  readonly timedRules = new Set<Rule>();
  readonly spaces: KeySpace[] = [];
  private readonly tests = new Map<string, SharedTest>();
  private readonly functions: HostFunctions;
  private readonly store: Store;
  private spacesMade = 0;

  constructor(functions: HostFunctions, store: Store) {
    this.store = store;
    this.functions = functions;
  }

  acquireCheck(
    condition: Expression | undefined,
    filter: Expression | undefined,
    history: History<Taken>,
  ): Check {
    const conjuncts = [...conjunctsOf(filter), ...conjunctsOf(condition)];
    const operands = conjuncts.filter((conjunct) => readsTaken(conjunct));
    const plan = planConjuncts(conjuncts.filter((conjunct) => !operands.includes(conjunct)));
    const [first] = operands;
    const withTaken: Expression | undefined = operands.length > 1 ? { kind: "and", operands } : first;
    return new Check(
      condition,
      this.index.acquire(plan.paths),
      plan.rest.length === 0 ? NO_TESTS : plan.rest.map((test) => this.acquireTest(test)),
      withTaken ? compileCondition(withTaken, { history, functions: this.functions }) : null,
    );
  }

  releaseCheck(check: Check): void {
    this.index.release(check.trigger);
    for (const test of check.tests) if (--test.users === 0) this.tests.delete(test.id);
  }

  acquireSpace(keyBy: readonly string[]): KeySpace {
    const id = JSON.stringify(keyBy);
    let space = this.spaces.find((known) => known.id === id);
    if (!space) {
      space = new KeySpace(id, keyBy, 1 << (this.spacesMade++ % 30), this.store);
      this.spaces.push(space);
    }
    space.users++;
    return space;
  }

  releaseSpace(space: KeySpace): void {
    if (--space.users === 0) removeFrom(this.spaces, space);
  }

  add(rule: Rule): void {
    const takers = rule.automaton.start.flatMap((place) => place.station?.takers ?? []);
    this.rules.set(
      rule,
      takers.map(({ check }) => check.trigger.addStart(rule, check)),
    );
    for (const trigger of rule.wakeTriggers) trigger.countWake(rule.space.bit, 1);
  }

  remove(rule: Rule): void {
    for (const start of this.rules.get(rule) ?? []) start.trigger.removeStart(start);
    for (const trigger of rule.wakeTriggers) trigger.countWake(rule.space.bit, -1);
    this.rules.delete(rule);
    this.timedRules.delete(rule);
  }

  private acquireTest(condition: Expression): SharedTest {
    const id = printExpression(condition);
    let test = this.tests.get(id);
    if (!test) {
      test = new SharedTest(
        id,
        compileCondition(condition, { history: NO_HISTORY, functions: this.functions }),
      );
      this.tests.set(id, test);
    }
    test.users++;
    return test;
  }
}
