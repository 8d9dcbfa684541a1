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

export interface TestRunOptions {
  functions?: HostFunctions;
  limits?: Partial<Limits>;
}

export interface Replay {
  results: Result[];
  /** Where an event of a result stands in the test's `events`. */
  positionOf(event: unknown): number;
}

/** Runs one test's events through an engine that holds its rule alone. */
export function replayTest(
  rule: RuleDocument,
  test: RuleTest,
  { trace, ...options }: TestRunOptions & { trace?: Tracer },
): Replay {
  // A test's events are the rule's own input, and an idle rule is tested as it will run.
  const { from: _from, enabled: _enabled, tests: _tests, ...alone } = rule;
  // Copies, since a rule built in code may list one object twice.
  const events = test.events.map((event): EventData => ({ ...event }));
  const positions = new Map<unknown, number>(events.map((event, position) => [event, position]));

  const settings: EngineOptions = { ...test.options, ...options, rules: [alone] };
  const engine = createTracedEngine(settings, trace);
  const results = events.flatMap((event) => engine.push(event));
  const last =
    test.advanceTo === undefined ? engine.end() : engine.advanceTo(readTime(test.advanceTo, settings));
  return { results: results.concat(last), positionOf: (event) => positions.get(event) ?? -1 };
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
