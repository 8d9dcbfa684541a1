/** What the builder does to a tree. It edits the rule's own form, so there is no other to convert to and from. */
import { conditionToExpression, conditionToTree } from "@weir/conditions";
import {
  type Condition,
  type ConditionGroup,
  FIELD_TYPES,
  type FieldTest,
  type FieldType,
  isObject,
  OPERATIONS,
  type Operation,
  type SingleCondition,
} from "@weir/rule-schema";
import { patched } from "./paths.ts";
import { typedNumber } from "./typed-values.ts";

export type TestValue = string | number | boolean;

const EQUALITY: Operation[] = ["==", "!=", "in", "not in"];
const TEXT: Operation[] = ["contains", "startsWith", "endsWith", "matches"];
export const ORDER: Operation[] = ["<", "<=", ">", ">=", "range"];

export const OPERATIONS_OF: Record<FieldType, Operation[]> = {
  string: [...EQUALITY, ...TEXT, "exists"],
  enum: [...EQUALITY, "exists"],
  number: [...EQUALITY, ...ORDER, "exists"],
  boolean: ["==", "!=", "exists"],
  date: ["==", "!=", ...ORDER, "exists"],
};

export const blankTest = (): SingleCondition => ({
  type: "single",
  detail: { fieldName: "", fieldType: "string", operation: "==", values: [""] },
});

export function isGroup(node: unknown): node is ConditionGroup {
  return (
    isObject(node) && ["and", "or", "not"].includes(node.type as string) && Array.isArray(node.expressions)
  );
}

/** Whether the builder's controls can hold it. It need not be valid. */
export function isFieldTest(node: unknown): node is FieldTest {
  if (!isObject(node) || typeof node.fieldName !== "string") return false;
  const { values = [] } = node;
  const isPlain = Array.isArray(values) && values.every((value) => typeof value !== "object");
  return (
    isPlain &&
    FIELD_TYPES.includes(node.fieldType as FieldType) &&
    OPERATIONS.includes(node.operation as Operation)
  );
}

/** Any condition as the builder shows it. An expression with a fault is one member. */
export function asGroup(condition: unknown): ConditionGroup {
  if (isGroup(condition)) return condition;
  if (condition === undefined) return { type: "and", expressions: [] };
  if (isObject(condition) && condition.type === "composite" && isGroup(condition.detail))
    return condition.detail;
  const alone = { type: "and", expressions: [condition] } as ConditionGroup;
  try {
    return typeof condition === "string" ? conditionToTree(condition) : alone;
  } catch {
    return alone;
  }
}

/** Undefined for a tree with a fault, which no expression means. */
export function asExpression(condition: unknown): string | undefined {
  if (condition === undefined || typeof condition === "string") return condition ?? "";
  try {
    return conditionToExpression(condition as Condition);
  } catch {
    return undefined;
  }
}

/** `not` has one member, so several go into a group under it, and come out again. */
export function withGroupType(group: ConditionGroup, type: ConditionGroup["type"]): ConditionGroup {
  const [first] = group.expressions;
  if (type === "not" && group.expressions.length > 1)
    return { type, expressions: [{ type: "composite", detail: group }] };
  const inner = group.type === "not" && group.expressions.length === 1 && isObject(first) && first.detail;
  return isGroup(inner) && inner.type !== "not" ? { ...inner, type } : { ...group, type };
}

/** What is typed, as a value of the type. Text that does not fit stays text, for validation to point at. */
export function typedValue(text: string, type: FieldType): TestValue {
  if (type === "boolean") return text !== "false";
  return type === "number" ? (typedNumber(text) ?? text) : text;
}

/** Whether the form shows an input for each of several values. */
export function takesSeveral({ operation, fieldType, values = [] }: FieldTest): boolean {
  if (operation === "in" || operation === "not in") return true;
  return TEXT.includes(operation)
    ? fieldType === "string"
    : EQUALITY.includes(operation) && values.length > 1;
}

export const takesSharedList = (test: FieldTest): boolean =>
  test.fieldType !== "date" && takesSeveral({ ...test, values: [] });

export const hasCase = ({ fieldType, operation }: FieldTest): boolean =>
  (fieldType === "string" || fieldType === "enum") && operation !== "exists";

/** With `list`, the field is compared with that shared list in place of values. */
export function withOperation(test: FieldTest, operation: Operation, list?: string): FieldTest {
  const { values = [], fieldType } = test;
  const next = { ...test, operation };
  const count = operation === "exists" ? 0 : operation === "range" ? 2 : 1;
  const length = takesSeveral(next) && test.operation !== "range" ? Math.max(1, values.length) : count;
  const readsList = list !== undefined && takesSharedList(next);
  return patched(next, {
    values: readsList
      ? undefined
      : Array.from({ length }, (_, at) => values[at] ?? typedValue("", fieldType)),
    list: readsList ? list : undefined,
    ignoreCase: hasCase(next) ? test.ignoreCase : undefined,
  }) as unknown as FieldTest;
}

export function withFieldType(test: FieldTest, fieldType: FieldType): FieldTest {
  const values = test.values?.map((value) => typedValue(String(value), fieldType));
  const operation = OPERATIONS_OF[fieldType].includes(test.operation) ? test.operation : "==";
  return withOperation({ ...test, fieldType, values }, operation, test.list);
}
