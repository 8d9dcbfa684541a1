/** What a condition tree's shape cannot say: that `values` fit `fieldType` and `operation`. */

import type { ConditionSite } from "../condition-sites.ts";
import { type Path, partsOf } from "../diagnostic.ts";
import { isObject, itemsOf, type JsonObject, listOf, show } from "../json.ts";
import { FIELD_TYPES, type FieldType, OPERATIONS, type Operation } from "../vocabulary.ts";
import type { Report } from "./report.ts";

const LISTS: readonly Operation[] = ["==", "!=", "in", "not in"];
const ORDERING: readonly Operation[] = ["<", "<=", ">", ">=", "range"];
const TEXT: readonly Operation[] = ["startsWith", "endsWith", "matches"];

const ISO_DATE =
  /^(\d{4}-\d\d-\d\d)(?:[T ]([01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d{1,9})?)?)?(Z|[+-]\d\d:?\d\d)?$/;

/** Milliseconds, or NaN. */
function dateOf(value: unknown): number {
  if (typeof value !== "string") return typeof value === "number" ? value : Number.NaN;
  const [, day, hour, zone] = ISO_DATE.exec(value) ?? [];
  // Date.parse carries 30 February over into March.
  if (!day || new Date(day).toJSON()?.slice(0, 10) !== day || (zone && !hour)) return Number.NaN;
  return Date.parse(hour && !zone ? `${value}Z` : value);
}

interface TypeRules {
  /** `contains` suits most types, since the field may be an array of them. */
  operations: readonly Operation[];
  fits: (value: unknown) => boolean;
  expected: string;
}

const TYPES: Record<FieldType, TypeRules> = {
  string: { operations: OPERATIONS, fits: (value) => typeof value === "string", expected: "text" },
  enum: {
    operations: [...LISTS, ...TEXT, "contains", "exists"],
    fits: (value) => typeof value !== "boolean",
    expected: "text or a number",
  },
  number: {
    operations: [...LISTS, ...ORDERING, "contains", "exists"],
    fits: (value) => typeof value === "number",
    expected: "a number",
  },
  boolean: {
    operations: [...LISTS, "contains", "exists"],
    fits: (value) => typeof value === "boolean",
    expected: "true or false",
  },
  date: {
    operations: [...LISTS, ...ORDERING, "exists"],
    fits: (value) => !Number.isNaN(dateOf(value)),
    expected: 'an ISO 8601 date such as "2025-10-14", or milliseconds',
  },
};

/** `contains` takes several values only as text. Of other types, the field is an array that holds one. */
function takesSeveral(operation: Operation, type: FieldType | undefined): boolean {
  if (operation === "contains") return type !== "number" && type !== "boolean";
  return LISTS.includes(operation) || TEXT.includes(operation);
}

function wrongCount(
  operation: Operation,
  several: boolean,
  count: number,
): [wanted: string, fix: string] | undefined {
  if (operation === "exists") {
    return count === 0
      ? undefined
      : ["no value", 'Remove "values". For a missing field, put the test in a "not".'];
  }
  if (operation === "range")
    return count === 2 ? undefined : ["two values", 'Write "values": [lowest, highest].'];
  if (count === 0) return [several ? "one or more values" : "one value", 'Add one to "values".'];
  if (count === 1 || several) return undefined;
  return ["one value", 'Write a test for each value and join them with "or", or use "range" or "in".'];
}

function checkValues(
  type: FieldType,
  operation: Operation,
  values: readonly unknown[],
  path: Path,
  report: Report,
) {
  const { fits, expected } = TYPES[TEXT.includes(operation) && type === "enum" ? "string" : type];
  values.forEach((value, index) => {
    if (typeof value === "object" || value === undefined || fits(value)) return;
    const fix = `Write ${expected}, or change "fieldType".`;
    report.value("values-mismatch", [...path, index], `${show(value)} does not fit the type "${type}".`, fix);
  });
  if (operation !== "range" || values.length !== 2 || !values.every(fits)) return;
  const [low, high] = type === "date" ? values.map(dateOf) : values;
  if (typeof low === "number" && typeof high === "number" && low > high) {
    const message = `The range from ${show(values[0])} to ${show(values[1])} is empty.`;
    report.value("values-mismatch", path, message, "Put the lower end first.");
  }
}

function listFault(test: JsonObject, takesList: boolean): [message: string, fix: string] | undefined {
  if (itemsOf(test.values).length > 0) return ['"list" stands in place of "values".', "Remove one of them."];
  if (takesList && test.fieldType !== "date") return undefined;
  return [`"${test.operation}" takes no list here.`, 'Write "values".'];
}

function checkFieldTest(test: JsonObject, path: Path, report: Report): void {
  const type = FIELD_TYPES.find((known) => known === test.fieldType);
  const operation = OPERATIONS.find((known) => known === test.operation);
  if (!operation) return;
  if (type && !TYPES[type].operations.includes(operation)) {
    const fix = `Change "fieldType", or use ${listOf(TYPES[type].operations)}.`;
    report.value(
      "operation-mismatch",
      [...path, "operation"],
      `"${operation}" does not apply to the type "${type}".`,
      fix,
    );
  }
  if (test.ignoreCase === true && type && type !== "string" && type !== "enum") {
    const message = `"ignoreCase" does not apply to the type "${type}".`;
    report.key("operation-mismatch", [...path, "ignoreCase"], message, 'Remove it, or change "fieldType".');
  }
  const several = takesSeveral(operation, type);
  if (test.list !== undefined) {
    const fault = listFault(test, several);
    if (fault) report.key("values-mismatch", [...path, "list"], ...fault);
    return;
  }
  const { values = [] } = test;
  if (!Array.isArray(values)) return;
  const wrong = wrongCount(operation, several, values.length);
  if (wrong) {
    const place = test.values === undefined ? path : [...path, "values"];
    report.value(
      "values-mismatch",
      place,
      `"${operation}" takes ${wrong[0]}, not ${values.length}.`,
      wrong[1],
    );
  }
  if (type && operation !== "exists") checkValues(type, operation, values, [...path, "values"], report);
}

function checkTree(node: unknown, path: Path, report: Report): void {
  if (!isObject(node)) return;
  if (isObject(node.detail)) {
    const check = "fieldName" in node.detail || node.type === "single" ? checkFieldTest : checkTree;
    check(node.detail, [...path, "detail"], report);
  }
  const members = itemsOf(node.expressions);
  if (node.type === "not" && members.length > 1) {
    const fix = 'Join them in a "composite" with "and" or "or", and negate that.';
    report.value(
      "not-needs-one-member",
      [...path, "expressions"],
      `"not" takes one member, not ${members.length}.`,
      fix,
    );
  }
  for (const [index, member] of members.entries()) checkTree(member, [...path, "expressions", index], report);
}

export function checkTrees(sites: readonly ConditionSite[], report: Report): void {
  for (const { source, path } of sites) {
    if (isObject(source)) checkTree(source, partsOf(path), report);
  }
}
