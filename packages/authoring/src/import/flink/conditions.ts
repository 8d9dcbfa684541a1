import type { Expression } from "@weir/conditions";
import { isObject } from "@weir/rule-schema";
import { convertAviator } from "../aviator/convert.ts";
import { allOf, anyOf, not } from "../expressions.ts";
import { DEEPEST_SOURCE, type Findings, type SourceObject, shown } from "../findings.ts";

const REWRITE = "Write it as an AVIATOR expression, or as a function of your own in the converted rule.";

export function convertCondition(
  condition: unknown,
  path: string,
  findings: Findings,
  depth = 0,
): Expression | undefined {
  if (!isObject(condition)) return findings.invalid(path, "A condition must be an object.");
  if (depth > DEEPEST_SOURCE) return findings.tooDeep(path);
  const types = { AVIATOR: "aviator", CLASS: "class", GROOVY: "groovy" } as const;
  switch (findings.lookUp(types, condition.type, `${path}/type`, "type of condition")) {
    case "aviator":
      return typeof condition.expression === "string"
        ? convertAviator(condition.expression, `${path}/expression`, findings)
        : findings.invalid(path, 'An AVIATOR condition needs an "expression".');
    case "class":
      return convertClass(condition, path, findings, depth);
    case "groovy":
      return findings.unsupported(
        `${path}/expression`,
        `The Groovy script ${shown(condition.expression)} cannot be converted.`,
        REWRITE,
      );
    default:
      return undefined;
  }
}

function convertClass(
  condition: SourceObject,
  path: string,
  findings: Findings,
  depth: number,
): Expression | undefined {
  const { className, subClassName, nestedConditions } = condition;
  if (typeof className !== "string") return findings.invalid(path, 'A CLASS condition needs a "className".');
  const logic = /(?:^|\.)Rich(And|Or|Not)Condition$/.exec(className)?.[1];
  if (logic === undefined) {
    return typeof subClassName === "string"
      ? findings.unsupported(
          `${path}/subClassName`,
          `The test for the Java class ${shown(subClassName)} cannot be converted.`,
          "Test a field that names the event's type.",
        )
      : findings.unsupported(
          `${path}/className`,
          `The Java class ${shown(className)} cannot be converted.`,
          REWRITE,
        );
  }
  const nested: unknown[] = Array.isArray(nestedConditions) ? nestedConditions : [];
  if (nested.length === 0 || (logic === "Not" && nested.length > 1)) {
    return findings.invalid(
      path,
      `Rich${logic}Condition needs ${logic === "Not" ? "exactly" : "at least"} one of "nestedConditions".`,
    );
  }
  const tests = nested.map((each, index) =>
    convertCondition(each, `${path}/nestedConditions/${index}`, findings, depth + 1),
  );
  if (!tests.every((test) => test !== undefined)) return undefined;
  return logic === "Or" ? anyOf(tests) : logic === "And" ? allOf(tests) : not(allOf(tests));
}
