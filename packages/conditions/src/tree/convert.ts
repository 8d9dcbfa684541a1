import {
  type Condition,
  type ConditionGroup,
  checkDocument,
  exceedsLimits,
  InvalidRulesError,
} from "@weir/rule-schema";
import type { Expression } from "../expression.ts";
import { printExpression } from "../print.ts";
import { createSite } from "../resolve/site.ts";
import { resolveCondition } from "./from-tree.ts";
import { toGroup } from "./to-tree.ts";

const HOLDER = "/filter";

/** A condition is checked as the filter of an otherwise faultless rule. */
function checkShape(condition: unknown): ReturnType<typeof checkDocument> {
  return checkDocument({ id: "condition", filter: condition, pattern: [{ name: "any" }] });
}

/** Steps and the host's functions are unknown outside a rule, so any name is taken. */
function resolveAlone(condition: Condition): Expression {
  const shape = checkShape(condition);
  const site = { ...createSite({}), functions: undefined };
  const expression = exceedsLimits(shape)
    ? undefined
    : resolveCondition(condition, HOLDER, site, () => shape.length > 0);
  if (expression !== undefined && shape.length === 0) return expression;
  throw new InvalidRulesError(
    [...shape, ...site.diagnostics].map(({ rule: _, ...diagnostic }) => ({
      ...diagnostic,
      path: diagnostic.path.replace(HOLDER, ""),
    })),
  );
}

/** The expression that means the same. Throws an `InvalidRulesError` if the condition is invalid. */
export function conditionToExpression(condition: Condition): string {
  return printExpression(resolveAlone(condition));
}

/** The tree, always a group at the top. Parts that no field test can hold stay strings. Throws as `conditionToExpression` does. */
export function conditionToTree(condition: Condition): ConditionGroup {
  return toGroup(resolveAlone(condition), (detail) => checkShape({ type: "single", detail }).length === 0);
}
