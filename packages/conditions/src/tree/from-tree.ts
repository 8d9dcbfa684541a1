import { type FieldTest, isObject } from "@weir/rule-schema";
import type { Expression, Scalar } from "../expression.ts";
import { comparison, join, literal } from "../normalise.ts";
import { compileRegex } from "../regex/compile.ts";
import { resolveText } from "../resolve/resolver.ts";
import { noteRead, place, report, type Site } from "../resolve/site.ts";
import { plainField } from "../values/path.ts";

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

const call = (name: string, ...args: Expression[]): Expression => ({ kind: "call", name, args });

/** What `ignoreCase` makes of a value, or of each item of a shared list. */
function caseless(value: Expression, isPattern: boolean): Expression {
  if (value.kind !== "literal")
    return isPattern ? call("concat", literal("(?i)"), value) : call("lower", value);
  if (typeof value.value !== "string") return value;
  return literal(isPattern ? `(?i)${value.value}` : value.value.toLowerCase());
}

function checkPatterns(values: readonly Scalar[], path: string, site: Site): boolean {
  const faulty = values.filter((value, index) => {
    const compiled = compileRegex(String(value), site.limits.regexSize);
    if (typeof compiled !== "function") report(site, "error", compiled, { path: `${path}/values/${index}` });
    return typeof compiled !== "function";
  });
  return faulty.length === 0;
}

function resolveFieldTest(test: FieldTest, path: string, site: Site): Expression | undefined {
  const { fieldName, fieldType, operation, values = [], list, ignoreCase } = test;
  const field = place(site, { kind: "field", ...plainField(fieldName) }, { path: `${path}/fieldName` });
  if (operation === "exists") return call("exists", field);
  const isPattern = operation === "matches";
  if (isPattern && !checkPatterns(values, path, site)) return undefined;
  const isDate = fieldType === "date";
  const left = isDate ? call("time", field) : ignoreCase && !isPattern ? call("lower", field) : field;
  const items = values.map((value: Scalar, index) => {
    const item = isDate && typeof value === "string" ? call("time", literal(value)) : literal(value);
    return place(site, ignoreCase ? caseless(item, isPattern) : item, { path: `${path}/values/${index}` });
  });
  const [first, second] = items as [Expression, Expression];
  if (operation === "range")
    return join("and", [comparison(">=", left, first), comparison("<=", left, second)]);
  if (items.length === 1 && operation !== "in" && operation !== "not in")
    return comparison(operation, left, first);

  const withList = operation === "==" ? "in" : operation === "!=" ? "not in" : operation;
  if (list === undefined) return comparison(withList, left, { kind: "list", items });
  noteRead(site, "list", list, { path: `${path}/list` });
  const shared = call("list", literal(list));
  const right = ignoreCase ? call("map", shared, caseless({ kind: "item", path: [] }, isPattern)) : shared;
  return comparison(withList, left, place(site, right, { path: `${path}/list` }));
}
