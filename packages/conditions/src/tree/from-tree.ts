import { type FieldTest, isObject } from "@weir/rule-schema";
import type { Expression, Scalar } from "../expression.ts";
import { comparison, join, literal } from "../normalise.ts";
import { resolveText } from "../resolve/resolver.ts";
import { place, report, type Site } from "../resolve/site.ts";
import { plainField } from "../values/path.ts";
import { compileRegex } from "../values/regex.ts";

/**
 * An expression string or a tree; undefined if it has an error. The shape of a tree is `checkDocument`'s to judge:
 * `isFaulty` tells where it found a fault. The strings in a faulty tree are still read, so that all faults come at once.
 */
export function resolveCondition(
  condition: unknown,
  path: string,
  site: Site,
  isFaulty: (path: string) => boolean,
): Expression | undefined {
  const visit = (node: unknown, at: string): Expression | undefined => {
    if (typeof node === "string") return node === "" ? undefined : resolveText(node, at, site);
    if (!isObject(node)) return undefined;
    if (node.type === "single") {
      const test = isFaulty(at)
        ? undefined
        : resolveFieldTest(node.detail as FieldTest, `${at}/detail`, site);
      return test && place(site, test, { path: `${at}/detail` });
    }
    if (!Array.isArray(node.expressions))
      return isObject(node.detail) ? visit(node.detail, `${at}/detail`) : undefined;
    const members = Array.from(node.expressions, (member, index) =>
      visit(member, `${at}/expressions/${index}`),
    );
    if (!members.every((member) => member !== undefined)) return undefined;
    const group = join(node.type === "or" ? "or" : "and", members);
    return place(site, node.type === "not" ? { kind: "not", operand: group } : group, { path: at });
  };
  const expression = visit(condition, path);
  return typeof condition !== "string" && isFaulty(path) ? undefined : expression;
}

function resolveFieldTest(test: FieldTest, path: string, site: Site): Expression | undefined {
  const { fieldName, fieldType, operation, values = [] } = test;
  const field = place(site, { kind: "field", ...plainField(fieldName) }, { path: `${path}/fieldName` });
  if (operation === "exists") return { kind: "call", name: "exists", args: [field] };
  if (operation === "matches") {
    const compiled = compileRegex(String(values[0]), site.limits.regexSize);
    if (typeof compiled !== "function") {
      report(site, "error", compiled, { path: `${path}/values/0` });
      return undefined;
    }
  }
  const isDate = fieldType === "date";
  const left = isDate ? asTime(field) : field;
  const items = values.map((value: Scalar, index) => {
    const item = isDate && typeof value === "string" ? asTime(literal(value)) : literal(value);
    return place(site, item, { path: `${path}/values/${index}` });
  });
  const [first, second] = items as [Expression, Expression];
  if (operation === "range")
    return join("and", [comparison(">=", left, first), comparison("<=", left, second)]);
  if (operation === "in" || operation === "not in")
    return comparison(operation, left, { kind: "list", items });
  if (items.length === 1) return comparison(operation, left, first);
  return comparison(operation === "==" ? "in" : "not in", left, { kind: "list", items });
}

function asTime(value: Expression): Expression {
  return { kind: "call", name: "time", args: [value] };
}
