/** `Expression` to a tree. What a field test cannot say stays an expression string among the members. */

import type { ConditionGroup, ConditionMember, FieldTest, FieldType, Operation } from "@weir/rule-schema";
import type { Expression } from "../expression.ts";
import { type ExpressionOf, isBuiltInCall, isTextOperator, sharedIdOf } from "../normalise.ts";
import { printExpression } from "../print.ts";
import { parsePlainPath } from "../values/path.ts";

type Value = string | number | boolean;

/** Whether validation takes the test: the schema alone knows which values suit which types and operations. */
type Accepts = (test: FieldTest) => boolean;

const NEGATED: Partial<Record<Operation, Operation>> = { "==": "!=", in: "not in" };

export function toGroup(node: Expression, accepts: Accepts): ConditionGroup {
  if (node.kind === "not" && fieldTestOf(node, accepts) === undefined) {
    return { type: "not", expressions: [toMember(node.operand, accepts)] };
  }
  if (node.kind !== "and" && node.kind !== "or")
    return { type: "and", expressions: [toMember(node, accepts)] };
  const members = node.operands.map((operand) => toMember(operand, accepts));
  return { type: node.kind, expressions: node.kind === "and" ? withRanges(members, accepts) : members };
}

function toMember(node: Expression, accepts: Accepts): ConditionMember {
  const detail = fieldTestOf(node, accepts);
  if (detail !== undefined) return { type: "single", detail };
  if (node.kind !== "and" && node.kind !== "or" && node.kind !== "not") return printExpression(node);
  const group = toGroup(node, accepts);
  const [sole] = group.expressions;
  if (group.expressions.every((member) => typeof member === "string") && node.kind === "not")
    return printExpression(node);
  return group.type === "and" && group.expressions.length === 1 && sole
    ? sole
    : { type: "composite", detail: group };
}

/** Joins each `>=` and the `<=` that follows it on the same field. */
function withRanges(members: ConditionMember[], accepts: Accepts): ConditionMember[] {
  const testOf = (member: ConditionMember | undefined): FieldTest | undefined =>
    typeof member === "object" && member.type === "single" ? member.detail : undefined;
  const joined: ConditionMember[] = [];
  for (const member of members) {
    const low = testOf(joined.at(-1));
    const high = testOf(member);
    if (
      low?.operation === ">=" &&
      high?.operation === "<=" &&
      low.fieldName === high.fieldName &&
      low.fieldType === high.fieldType &&
      low.ignoreCase === high.ignoreCase
    ) {
      const detail: FieldTest = {
        ...low,
        operation: "range",
        values: [...(low.values ?? []), ...(high.values ?? [])],
      };
      if (accepts(detail)) {
        joined[joined.length - 1] = { type: "single", detail };
        continue;
      }
    }
    joined.push(member);
  }
  return joined;
}

function fieldTestOf(node: Expression, accepts: Accepts): FieldTest | undefined {
  const isNegated = node.kind === "not";
  const positive = isNegated ? node.operand : node;
  const test = positive.kind === "compare" ? comparisonTest(positive) : existenceTest(positive);
  const operation = test && isNegated ? NEGATED[test.operation] : test?.operation;
  return test && operation && accepts({ ...test, operation }) ? { ...test, operation } : undefined;
}

function argumentOf(node: Expression, name: string): Expression | undefined {
  return isBuiltInCall(node, name) && node.args.length === 1 ? node.args[0] : undefined;
}

function existenceTest(node: Expression): FieldTest | undefined {
  const fieldName = fieldNameOf(argumentOf(node, "exists"));
  return fieldName === undefined
    ? undefined
    : { fieldName, fieldType: "string", operation: "exists", values: [] };
}

/** The id of a shared list, if it stands here as a field test with or without `ignoreCase` would put it. */
function listIn(right: Expression, ignoreCase: boolean): string | undefined {
  if (!ignoreCase) return sharedIdOf(right, "list");
  const [source, each] = isBuiltInCall(right, "map") ? right.args : [];
  return source && each && printExpression(each) === "lower(it)" ? sharedIdOf(source, "list") : undefined;
}

function comparisonTest({ operator, left, right }: ExpressionOf<"compare">): FieldTest | undefined {
  const dated = argumentOf(left, "time");
  const lowered = operator === "matches" ? undefined : argumentOf(left, "lower");
  const fieldName = fieldNameOf(dated ?? lowered ?? left);
  if (fieldName === undefined) return undefined;
  const ignoreCase = lowered && { ignoreCase: true };
  const takesList = operator === "in" || isTextOperator(operator);
  const list = takesList && !dated ? listIn(right, lowered !== undefined) : undefined;
  if (list !== undefined) return { fieldName, fieldType: "string", operation: operator, list, ...ignoreCase };

  // With one value, a text operator takes no list, and `contains` would then find that value in an array too.
  const isList = right.kind === "list" && takesList && (operator === "in" || right.items.length > 1);
  if (operator === "in" && !isList) return undefined;
  const values = (isList ? right.items : [right]).map((item) => valueIn(item, dated !== undefined));
  if (!values.every((value) => value !== undefined)) return undefined;
  if (lowered && values.some((value) => typeof value !== "string" || value !== value.toLowerCase()))
    return undefined;
  const types = new Set(values.map((value) => typeof value as FieldType));
  const fieldType = dated ? "date" : types.size === 1 ? ([...types][0] as FieldType) : "enum";
  return { fieldName, fieldType, operation: operator, values, ...ignoreCase };
}

function valueIn(item: Expression, isDate: boolean): Value | undefined {
  const written = isDate ? argumentOf(item, "time") : undefined;
  const node = written ?? item;
  if (node.kind !== "literal" || node.value === null) return undefined;
  return !isDate || (typeof node.value === "string") === (written !== undefined) ? node.value : undefined;
}

function fieldNameOf(node: Expression | undefined): string | undefined {
  if (node?.kind !== "field" || node.path.length === 0) return undefined;
  if (node.literalName !== undefined) return node.literalName;
  const { path } = node;
  const name = path
    .map((part, index) => (typeof part === "number" ? `[${part}]` : index === 0 ? part : `.${part}`))
    .join("");
  return JSON.stringify(parsePlainPath(name)) === JSON.stringify(path) ? name : undefined;
}
