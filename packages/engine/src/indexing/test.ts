import type { Expression } from "@weir/conditions";

/** A compiled expression. Its scope is the probe, whose other parts only the compiler knows. */
export type Compiled<Value = unknown> = (scope: never) => Value;

export interface Compile {
  value(expression: Expression): Compiled;
  condition(expression: Expression): Compiled<boolean>;
}

/** The event being looked up. */
export interface Probe {
  readonly event: object;
  readonly time: number;
  /** Changes with each event, and so tells a fresh answer from a stale one. */
  readonly serial: number;
  /** These two catch and report what the evaluator throws. */
  read(evaluate: Compiled): unknown;
  test(evaluate: Compiled<boolean>): boolean;
}

/** A part of a condition that the index cannot answer. Tests share it, and it runs once an event at most. */
export class Residual {
  readonly id: string;
  private readonly evaluate: Compiled<boolean>;
  private ranAt = -1;
  private passed = false;

  constructor(id: string, evaluate: Compiled<boolean>) {
    this.id = id;
    this.evaluate = evaluate;
  }

  passes(probe: Probe): boolean {
    if (this.ranAt !== probe.serial) {
      this.passed = probe.test(this.evaluate);
      this.ranAt = probe.serial;
    }
    return this.passed;
  }
}

/** The tests that may pass for an event. They are numbers in flat arrays, since an event can hit very many. */
export class Hits {
  /** The first `count` are those of the event last looked up, each once, in no set order. */
  numbers = new Int32Array(0);
  count = 0;
  /** By a test's number, the serial of the last event that hit it. */
  private serials = new Float64Array(0);

  add(test: number, serial: number): void {
    if (this.serials[test] === serial) return;
    this.serials[test] = serial;
    this.numbers[this.count++] = test;
  }

  has(test: number, serial: number): boolean {
    return this.serials[test] === serial;
  }

  /** For a new test, whose number may have been another's. */
  admit(test: number): void {
    if (test >= this.serials.length) {
      const serials = new Float64Array(2 * test + 8);
      serials.set(this.serials);
      this.serials = serials;
      this.numbers = new Int32Array(serials.length);
    }
    this.serials[test] = -1;
    this.count = 0;
  }
}

/** A condition on the current event, shared by all who ask for the same. */
export class Test<Audience> {
  /** Belongs to the index's user. */
  audience: Audience | null = null;
  /** Whether a hit surely passes. */
  readonly exact: boolean;
  /** Small, and reused after release. */
  readonly number: number;
  readonly residuals: readonly Residual[];
  readonly id: string;
  private readonly hits: Hits;

  constructor(id: string, number: number, residuals: readonly Residual[], hits: Hits) {
    hits.admit(number);
    this.hits = hits;
    this.exact = residuals.length === 0;
    this.number = number;
    this.residuals = residuals;
    this.id = id;
  }

  passes(probe: Probe): boolean {
    if (!this.hits.has(this.number, probe.serial)) return false;
    const { residuals } = this;
    for (let at = 0; at < residuals.length; at++)
      if (!(residuals[at] as Residual).passes(probe)) return false;
    return true;
  }
}
