import type { HostFunctions } from "@weir/conditions";
import {
  createEventTimeReader,
  createTracedEngine,
  type EngineOptions,
  type EventData,
  type Limits,
  type Result,
  type Tracer,
} from "@weir/engine";
import type { RuleDocument, RuleTest } from "@weir/rule-schema";
import { losesState } from "../replaying.ts";
import { grouped } from "../report/wording.ts";
import { sharedReadBy } from "../shared-documents.ts";

export interface TestRunOptions {
  functions?: HostFunctions;
  limits?: Partial<Limits>;
  /** The documents of the rule's set. Its tests see the lists and conditions among them. */
  shared?: readonly unknown[];
  /** The most steps of work that all of the rule's tests may take together. The default is no bound. */
  work?: number;
}

export interface Replay {
  results: Result[];
  /** The test stopped at a budget or limit, whose error is among the results. */
  isCutShort: boolean;
  /** Where an event of a result stands in the test's `events`. */
  positionOf(event: unknown): number;
}

/** Runs a rule's tests, each on an engine that holds the rule alone with the lists and conditions that it reads. */
export class TestReplayer {
  readonly #id: string;
  readonly #settings: EngineOptions;
  readonly #mostWork: number;
  #work = 0;

  constructor(rule: RuleDocument, { shared = [], work = Infinity, ...options }: TestRunOptions) {
    // A test's events are the rule's own input, and an idle rule is tested as it will run.
    const { from: _from, enabled: _enabled, tests: _tests, ...alone } = rule;
    const rules = [...sharedReadBy([alone], shared, options.functions), alone];
    this.#id = rule.id;
    this.#settings = { ...options, rules, reportAll: true };
    this.#mostWork = work;
  }

  /** Throws if the test cannot run, or if the tests have used up their work. */
  replay(test: RuleTest, trace?: Tracer): Replay {
    this.#insistOnWorkLeft();
    // Copies, since a rule built in code may list one object twice.
    const events = test.events.map((event): EventData => ({ ...event }));
    const positions = new Map<unknown, number>(events.map((event, position) => [event, position]));
    const settings = { ...test.options, ...this.#settings };
    const engine = createTracedEngine(settings, trace);
    const finish = () =>
      test.advanceTo === undefined ? engine.end() : engine.advanceTo(readTime(test.advanceTo, settings));

    let spent = this.#work;
    const results: Result[][] = [];
    const isCutShort = [...events.map((event) => () => engine.push(event)), finish].some((step) => {
      const found = step();
      results.push(found);
      for (const result of found) spent += costOfKeeping(result);
      this.#work = spent + (engine.ruleCost(this.#id)?.work ?? 0);
      this.#insistOnWorkLeft();
      // The engine has dropped what it held, so the rest of the test could only cost time.
      return found.some(losesState);
    });
    return { results: results.flat(), isCutShort, positionOf: (event) => positions.get(event) ?? -1 };
  }

  #insistOnWorkLeft(): void {
    if (this.#work <= this.#mostWork) return;
    throw new Error(
      `The rule's tests need more than ${grouped(this.#mostWork)} steps of work. Use fewer events, or a cheaper pattern.`,
    );
  }
}

/** A result is kept and compared, which costs far more than the engine spent on it. */
function costOfKeeping(result: Result): number {
  const steps = "events" in result ? Object.values(result.events) : [];
  return 200 + 20 * steps.reduce((sum, taken) => sum + (taken?.length ?? 0), 0);
}

/** `advanceTo` is written like the times of the test's events. */
function readTime(value: unknown, settings: EngineOptions): number {
  const time = createEventTimeReader({ ...settings, timeField: "time" })({ time: value });
  if (time === undefined || Number.isNaN(time)) {
    throw new Error(
      `advanceTo ${JSON.stringify(value)} cannot be read as a time. Write it like the events' times.`,
    );
  }
  return time;
}
