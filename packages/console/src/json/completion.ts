/** What may stand at the cursor: names and values from the rule format's JSON Schema, and the words of conditions. */
import type { Completion, CompletionResult } from "@codemirror/autocomplete";
import { FUNCTION_NAMES } from "@weir/conditions";
import { ruleJsonSchema, stepNames, windowNames } from "@weir/rule-schema";
import { getLocation, parse } from "jsonc-parser";
import type { SeenField } from "../model/fields.ts";
import { type Path, valueAt } from "../model/paths.ts";
import { stepReference } from "../model/rename-step.ts";

interface Schema {
  $ref?: string;
  type?: string;
  description?: string;
  enum?: unknown[];
  anyOf?: Schema[];
  allOf?: Schema[];
  items?: Schema;
  properties?: Record<string, Schema>;
}

export interface Vocabulary {
  fields: readonly SeenField[];
  functions: readonly string[];
  rules: readonly string[];
}

const ROOT: Schema = ruleJsonSchema();
const OPERATORS = ["and", "or", "not", "in", "contains", "startsWith", "endsWith", "matches"];

function alternatives(schema: Schema | undefined): Schema[] {
  if (!schema) return [];
  const referred = schema.$ref && (valueAt(ROOT, schema.$ref.split("/").slice(1)) as Schema);
  return [schema, ...[referred || [], schema.anyOf ?? [], schema.allOf ?? []].flat().flatMap(alternatives)];
}

function schemasAt(path: Path): Schema[] {
  const inner = (schema: Schema, part: string | number) =>
    typeof part === "number" ? schema.items : (valueAt(schema.properties, [part]) as Schema | undefined);
  return path.reduce<Schema[]>(
    (schemas, part) => [...new Set(schemas.flatMap((schema) => alternatives(inner(schema, part))))],
    alternatives(ROOT),
  );
}

const inString = (text: string): string => JSON.stringify(text).slice(1, -1);

const offered = (type: string, labels: Iterable<string>): Completion[] =>
  [...new Set(labels)].map((label) => ({ label, type, apply: inString(label) }));

function conditionWords(document: unknown, { fields, functions }: Vocabulary): Completion[] {
  const inCondition = (name: string) =>
    /^[\p{L}_][\p{L}\p{N}_.]*$/u.test(name) ? name : `$[${JSON.stringify(name)}]`;
  return [
    ...offered(
      "property",
      fields.map(({ name }) => inCondition(name)),
    ).map((field) => ({ ...field, boost: 1 })),
    ...offered("variable", [...stepNames(document), ...windowNames(document)].map(stepReference)),
    ...offered("function", [...FUNCTION_NAMES, ...functions]),
    ...offered("keyword", OPERATORS),
  ];
}

function valuesAt(path: Path, document: unknown, { fields, rules }: Vocabulary): Completion[] {
  const name = path.findLast((part) => typeof part === "string") ?? "";
  if (["keyBy", "fieldName", "typeField"].includes(name))
    return offered(
      "property",
      fields.map((field) => field.name),
    );
  if (name === "from") return offered("text", rules);
  if (name === "step") return offered("text", stepNames(document));
  if (name === "values") {
    const tested = valueAt(document, [...path.slice(0, -2), "fieldName"]);
    return offered("text", fields.find((field) => field.name === tested)?.values ?? []);
  }
  return offered(
    "enum",
    schemasAt(path).flatMap((schema) => schema.enum?.map(String) ?? []),
  );
}

export function completeRule(text: string, offset: number, vocabulary: Vocabulary): CompletionResult | null {
  const { path, isAtPropertyKey, previousNode: node } = getLocation(text, offset);
  const document: unknown = parse(text);
  const isQuoted =
    node !== undefined &&
    text[node.offset] === '"' &&
    offset > node.offset &&
    offset < node.offset + node.length;
  const wordStart =
    offset - (/[\p{L}\p{N}_$.]*$/u.exec(text.slice(Math.max(0, offset - 200), offset))?.[0].length ?? 0);
  const from = isQuoted ? node.offset + 1 : wordStart;
  const quoted = (option: Completion, after = "") =>
    isQuoted ? option : { ...option, apply: `"${option.apply}"${after}` };

  if (isAtPropertyKey) {
    const holder = path.slice(0, -1);
    const properties = new Map(
      schemasAt(holder).flatMap((schema) => Object.entries(schema.properties ?? {})),
    );
    const options = [...properties]
      .filter(([name]) => valueAt(document, [...holder, name]) === undefined)
      .map(([label, { description }]) =>
        quoted({ label, apply: label, type: "property", info: description }, ": "),
      );
    return { from, options };
  }

  const name = path.findLast((part) => typeof part === "string") ?? "";
  const isCondition =
    path[0] === "select" ||
    ["where", "until", "filter", "having", "expressions", "expression"].includes(name);
  if (isCondition && path[0] !== "tests" && path[0] !== "meta") {
    return isQuoted ? { from: wordStart, options: conditionWords(document, vocabulary) } : null;
  }
  const isFlag = !isQuoted && schemasAt(path).some(({ type }) => type === "boolean");
  const values = valuesAt(path, document, vocabulary).map((option) => quoted(option));
  return { from, options: isFlag ? offered("keyword", ["true", "false"]) : values };
}
