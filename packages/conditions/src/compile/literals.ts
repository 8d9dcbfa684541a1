/** Comparisons with a literal: nearly all that rules make, so each is cut down to what its literal needs. */

import type { Comparison, Scalar } from "../expression.ts";
import { compileRegex } from "../regex/compile.ts";
import type { TimedEvent } from "../scope.ts";
import { ValueList } from "../shared/value-list.ts";
import { equals, order } from "../values/compare.ts";
import { toNumber } from "../values/number.ts";
import { intern } from "../values/path.ts";

type ValueTest = (value: unknown) => boolean;

const { hasOwn } = Object;

function own(event: object, name: string): unknown {
  return hasOwn(event, name) ? (event as Record<string, unknown>)[name] : undefined;
}

/** Reads and compares in one closure. Undefined where the literal calls for the general form. */
export function fieldAgainstLiteral(
  name: string,
  operator: Comparison,
  literal: Scalar,
): ((scope: TimedEvent) => boolean) | undefined {
  if (operator === "==" && literal !== null && toNumber(literal) === undefined) {
    const expected = typeof literal === "string" ? intern(literal) : literal;
    return (scope) => own(scope.event, name) === expected;
  }
  if (typeof literal !== "number") return undefined;
  switch (operator) {
    case "==":
      return (scope) => {
        const value = own(scope.event, name);
        return typeof value === "number" ? value === literal : equals(value, literal);
      };
    case "<":
      return (scope) => {
        const value = own(scope.event, name);
        return typeof value === "number" ? value < literal : order(value, literal) < 0;
      };
    case "<=":
      return (scope) => {
        const value = own(scope.event, name);
        return typeof value === "number" ? value <= literal : order(value, literal) <= 0;
      };
    case ">":
      return (scope) => {
        const value = own(scope.event, name);
        return typeof value === "number" ? value > literal : order(value, literal) > 0;
      };
    case ">=":
      return (scope) => {
        const value = own(scope.event, name);
        return typeof value === "number" ? value >= literal : order(value, literal) >= 0;
      };
    default:
      return undefined;
  }
}

/** For the literals that mean more than their value: null, and a pattern. */
export function testAgainstLiteral(operator: Comparison, literal: Scalar): ValueTest | undefined {
  if (operator === "==" && literal === null) return (value) => value == null;
  if (operator !== "matches" || typeof literal !== "string") return undefined;
  // Validation has held the pattern to the limit in force.
  const test = compileRegex(literal, Number.POSITIVE_INFINITY);
  return (value) => typeof value === "string" && typeof test === "function" && test(value);
}

/** `==` with any of the literals, by hashing. */
export function memberOf(literals: readonly Scalar[]): ValueTest {
  const listed = new ValueList(literals.filter((literal) => literal !== null));
  return literals.includes(null)
    ? (value) => value == null || listed.has(value)
    : (value) => listed.has(value);
}
