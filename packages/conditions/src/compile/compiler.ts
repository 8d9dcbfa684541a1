/**
 * `Expression` to closures. Names, paths and operand types are settled here, once, so that an evaluation only
 * reads and compares. Inside, a missing value is `undefined` or null; what leaves is always null.
 */

import type { Expression } from "../expression.ts";
import type { ExpressionOf } from "../normalise.ts";
import type { Aggregate, Evaluator, History, HostFunctions, Scope, SharedValues } from "../scope.ts";
import { calculate } from "../values/arithmetic.ts";
import { readPart } from "../values/own-field.ts";
import { fieldReader, intern, pathReader } from "../values/path.ts";
import { compileArithmetic } from "./arithmetic.ts";
import { compileCall } from "./calls.ts";
import { compileComparison } from "./comparisons.ts";
import { compileAccumulators, compileReference } from "./taken.ts";

const NO_SCOPE = { event: {}, time: Number.NaN } as Scope<never>;

export interface CompileOptions<Taken> {
  /** Needed only by expressions that read steps or windows. */
  history?: History<Taken> | undefined;
  /** Needed only by expressions that read shared lists or conditions. */
  shared?: SharedValues | undefined;
  functions?: HostFunctions | undefined;
}

/** The expression must have passed validation. An exception of a host's function passes through. */
export function compileCondition<Taken>(
  expression: Expression,
  options: CompileOptions<Taken> = {},
): Evaluator<Taken, boolean> {
  return new Compiler(options).test(expression);
}

export function compileValue<Taken>(
  expression: Expression,
  options: CompileOptions<Taken> = {},
): Evaluator<Taken> {
  const read = new Compiler(options).value(expression);
  return (scope) => read(scope) ?? null;
}

/** What `History.aggregate` is given for this node. */
export function createAggregate(node: ExpressionOf<"aggregate">): Aggregate {
  return compileAccumulators(new Compiler({}), node);
}

export class Compiler<Taken> {
  readonly options: CompileOptions<Taken>;
  /** Holds `it` while a call goes through items. */
  readonly item: { value: unknown } = { value: undefined };

  constructor(options: CompileOptions<Taken>) {
    this.options = options;
  }

  get history(): History<Taken> {
    if (this.options.history === undefined)
      throw new TypeError("An expression that reads a step needs a history.");
    return this.options.history;
  }

  get shared(): SharedValues {
    if (this.options.shared === undefined)
      throw new TypeError("An expression that reads a shared list or condition needs the option shared.");
    return this.options.shared;
  }

  /** For an expression that reads nothing but `it`. It has an `it` of its own, so it can run inside any other. */
  itemReader(node: Expression): (item: unknown) => unknown {
    const own = new Compiler<never>({});
    const read = own.value(node);
    const { item } = own;
    return (value) => {
      item.value = value;
      return read(NO_SCOPE);
    };
  }

  /** Passes only on `true`. */
  test(node: Expression): Evaluator<Taken, boolean> {
    switch (node.kind) {
      case "compare":
        return compileComparison(this, node);
      case "and":
        return every(node.operands.map((operand) => this.test(operand)));
      case "or":
        return some(node.operands.map((operand) => this.test(operand)));
      case "not": {
        const test = this.test(node.operand);
        return (scope) => !test(scope);
      }
      default: {
        const read = this.value(node);
        return (scope) => read(scope) === true;
      }
    }
  }

  value(node: Expression): Evaluator<Taken> {
    switch (node.kind) {
      case "literal": {
        const { value } = node;
        return () => value;
      }
      case "list": {
        const items = node.items.map((item) => this.value(item));
        return (scope) => items.map((item) => item(scope) ?? null);
      }
      case "field": {
        const read = fieldReader(node);
        return (scope) => read(scope.event);
      }
      case "item": {
        const { item } = this;
        const read = pathReader(node.path);
        return () => read(item.value);
      }
      case "taken":
      case "aggregate":
        return compileReference(this, node);
      case "member": {
        const object = this.value(node.object);
        const written = node.property.kind === "literal" ? node.property.value : undefined;
        if (typeof written === "number" && written < 0) {
          return (scope) => {
            const list = object(scope);
            return Array.isArray(list) ? readPart(list, list.length + written) : undefined;
          };
        }
        const property = this.value(node.property);
        return (scope) => {
          const part = property(scope);
          return typeof part === "string" || typeof part === "number"
            ? readPart(object(scope), part)
            : undefined;
        };
      }
      case "negate": {
        const read = this.value(node.operand);
        return (scope) => calculate("-", 0, read(scope));
      }
      case "arithmetic":
        return compileArithmetic(node.operator, this.value(node.left), this.value(node.right));
      case "conditional": {
        const test = this.test(node.test);
        const whenTrue = this.value(node.whenTrue);
        const whenFalse = this.value(node.whenFalse);
        return (scope) => (test(scope) ? whenTrue(scope) : whenFalse(scope));
      }
      case "call":
        return compileCall(this, node);
      default:
        return this.test(node);
    }
  }

  /** The name of a field that is one step into the event, which closures read without a call. */
  nameOf(node: Expression): string | undefined {
    if (node.kind !== "field" || node.literalName !== undefined || node.path.length !== 1) return undefined;
    const [name] = node.path;
    return typeof name === "string" && name !== "length" ? intern(name) : undefined;
  }
}

function every<Taken>(tests: Evaluator<Taken, boolean>[]): Evaluator<Taken, boolean> {
  const [a, b, c] = tests;
  if (a && b && tests.length === 2) return (scope) => a(scope) && b(scope);
  if (a && b && c && tests.length === 3) return (scope) => a(scope) && b(scope) && c(scope);
  return (scope) => {
    for (const test of tests) if (!test(scope)) return false;
    return true;
  };
}

function some<Taken>(tests: Evaluator<Taken, boolean>[]): Evaluator<Taken, boolean> {
  const [a, b] = tests;
  if (a && b && tests.length === 2) return (scope) => a(scope) || b(scope);
  return (scope) => {
    for (const test of tests) if (test(scope)) return true;
    return false;
  };
}
