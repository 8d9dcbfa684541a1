import {
  checkRule,
  children,
  type Expression,
  needsTime,
  type PathPart,
  parsePlainPath,
  readPath,
  toNumber,
} from "@weir/conditions";
import { isStateless } from "@weir/engine";
import { documentKind, readKey, readPatternTree, readWindows } from "@weir/rule-schema";
import type { ReadOptions } from "../read-options.ts";

/** One place where a rule or an option reads a field of the input. */
export interface FieldUse {
  /** As a column would be called: `amount`, `user.id`, `Case ID`. */
  name: string;
  path: PathPart[];
  /** Whether `name` is tried as one literal name before `path`. */
  literalFirst: boolean;
  as: "key" | "text" | "number" | "time" | "value";
  /** The texts that it is tested to equal. */
  texts?: string[];
  rule?: string;
}

type RuleOptions = Pick<ReadOptions, "functions" | "limits">;
type Role = FieldUse["as"];

const TEXT_OPERATORS = new Set(["contains", "startsWith", "endsWith", "matches"]);
const TEXT_FUNCTIONS = new Set(["len", "lower", "upper", "trim", "concat", "inCidr", "wildcard", "split"]);
const TIME_FUNCTIONS = new Set(["time", "date", "hour", "minute", "dayOfWeek"]);
/** After their first argument, `it` is an item of that one. */
const ITEM_FUNCTIONS = new Set(
  "any all map count countDistinct sum avg min max stddev median percentile".split(" "),
);
const NUMBER_FUNCTIONS = new Set([
  "abs",
  "round",
  "floor",
  "ceil",
  "distanceKm",
  "sum",
  "avg",
  "stddev",
  "median",
  "percentile",
]);

export function valueOfField(event: object, { name, path, literalFirst }: FieldUse): unknown {
  return (literalFirst ? readPath(event, [name]) : undefined) ?? readPath(event, path);
}

/** The fields that the time is read from: its parts, or the choices. */
export function timeFieldsOf({
  timeParts,
  timeField = "timestamp",
}: Pick<ReadOptions, "timeField" | "timeParts">): readonly string[] {
  return timeParts ?? (typeof timeField === "string" ? [timeField] : timeField);
}

export function fieldsOfOptions(options: ReadOptions): FieldUse[] {
  const times = options.processingTime ? [] : timeFieldsOf(options);
  // A pattern such as HHmm or yyyy.MM reads the digits as they were written.
  const uses = times.map((name) => plainUse(name, options.timeFormat === undefined ? "value" : "text"));
  return typeof options.tieBreaker === "string" ? [...uses, plainUse(options.tieBreaker, "value")] : uses;
}

/** What one document reads. */
interface Reads {
  uses: FieldUse[];
  needsTime: boolean;
  /** The ids of the shared conditions that it calls. */
  conditions: string[];
}

type Document = Record<string, unknown>;

const NOTHING: Reads = { uses: [], needsTime: false, conditions: [] };

/** Kept by document, since the reader of each file and the survey all ask. */
const readsByDocument = new WeakMap<object, Reads>();

/** The fields of the input that rules read, also through shared conditions. */
export function fieldsOfRules(documents: readonly unknown[], options: RuleOptions): FieldUse[] {
  return running(documents)
    .filter((rule) => rule.from === undefined)
    .flatMap((rule) => {
      const [own = NOTHING, ...shared] = withConditions(rule, documents, options);
      if (shared.length === 0) return own.uses;
      return [
        ...own.uses,
        ...shared.flatMap(({ uses }) => uses.map((use) => ({ ...use, rule: String(rule.id) }))),
      ];
    });
}

/** A rule that reads another's matches counts too, since they have the times of the input's events. */
export function rulesNeedTime(documents: readonly unknown[], options: RuleOptions): boolean {
  return running(documents).some((rule) =>
    withConditions(rule, documents, options).some((reads) => reads.needsTime),
  );
}

/** A disabled rule's windows go on filling. */
function running(documents: readonly unknown[]): Document[] {
  return (documents as Document[]).filter(
    (rule) =>
      typeof rule === "object" &&
      rule !== null &&
      documentKind(rule) === "rule" &&
      (rule.enabled !== false || rule.windows !== undefined),
  );
}

function withConditions(rule: Document, documents: readonly unknown[], options: RuleOptions): Reads[] {
  const all = new Set([readsOf(rule, options)]);
  for (const { conditions } of all) {
    for (const id of conditions) {
      const condition = (documents as (Document | null)[]).find((document) => document?.id === id);
      if (condition) all.add(readsOf(condition, options));
    }
  }
  return [...all];
}

function readsOf(document: Document, options: RuleOptions): Reads {
  const reads = readsByDocument.get(document) ?? workOutReads(document, options);
  readsByDocument.set(document, reads);
  return reads;
}

function workOutReads(document: Document, { functions, limits }: RuleOptions): Reads {
  const { valid, expressions } = checkRule(document, { functions, limits });
  if (!valid) return NOTHING;
  const windows = readWindows(document);
  const keyParts = [readKey(document), ...windows.map(({ key }) => key)].flatMap(({ parts }) => parts);
  const uses = keyParts.filter(({ kind }) => kind === "field").map(({ text }) => plainUse(text, "key"));
  const isRule = documentKind(document) === "rule";
  if (isRule && readPatternTree(document).steps.some((step) => step.subtype !== undefined))
    uses.push(plainUse(String(document.typeField ?? "type"), "text"));
  const conditions: string[] = [];
  for (const [path, expression] of expressions) {
    collect(expression, keyParts.some((part) => part.path === path) ? "key" : "value", uses);
    conditionsIn(expression, conditions);
  }
  const isTimed = isRule && document.enabled !== false && (windows.length > 0 || !isStateless(document));
  return {
    uses: uses.map((use) => ({ ...use, rule: String(document.id) })),
    needsTime: isTimed || [...expressions.values()].some(needsTime),
    conditions,
  };
}

function conditionsIn(node: Expression, ids: string[]): void {
  const [id] = node.kind === "call" && node.name === "condition" ? node.args : [];
  if (id?.kind === "literal") ids.push(String(id.value));
  for (const child of children(node)) conditionsIn(child, ids);
}

function plainUse(name: string, as: Role): FieldUse {
  return { name, path: parsePlainPath(name), literalFirst: true, as };
}

/** `item` is the path in the input of what `it` stands for, if that is an event. */
function collect(node: Expression, as: Role, uses: FieldUse[], texts?: string[], item?: PathPart[]): void {
  if (node.kind === "item") {
    if (item !== undefined) collect({ kind: "field", path: [...item, ...node.path] }, as, uses, texts);
  } else if (node.kind === "aggregate" && node.each !== undefined) {
    collect(
      node.each,
      aggregateRole(node.name, as),
      uses,
      undefined,
      node.path.length === 0 ? [] : undefined,
    );
    collect({ kind: "field", path: node.path }, "value", uses);
  } else if (node.kind === "field" || node.kind === "taken" || node.kind === "aggregate") {
    const literalName = node.kind === "field" ? node.literalName : undefined;
    const name = literalName ?? node.path.map(written).join("").replace(/^\./, "");
    const role = node.kind === "aggregate" ? aggregateRole(node.name, as) : as;
    if (node.path.length > 0)
      uses.push({ name, path: node.path, literalFirst: literalName !== undefined, as: role, texts });
  } else if (node.kind === "compare") {
    const asText = TEXT_OPERATORS.has(node.operator);
    const exactly = node.operator === "==" || node.operator === "in";
    collect(
      node.left,
      asText ? "text" : roleBeside(node.right, exactly),
      uses,
      exactly ? textsIn(node.right) : undefined,
      item,
    );
    collect(
      node.right,
      asText ? "text" : roleBeside(node.left, exactly),
      uses,
      exactly ? textsIn(node.left) : undefined,
      item,
    );
  } else if (node.kind === "call" && ITEM_FUNCTIONS.has(node.name) && node.args.length > 1) {
    const [over, ...rest] = node.args as [Expression, ...Expression[]];
    const overEvents = over.kind === "taken" && over.path.length === 0;
    collect(over, "value", uses, undefined, item);
    for (const each of rest)
      collect(each, aggregateRole(node.name, "value"), uses, undefined, overEvents ? [] : undefined);
  } else if (node.kind === "conditional") {
    collect(node.test, "value", uses, undefined, item);
    for (const branch of [node.whenTrue, node.whenFalse])
      collect(branch, as === "key" ? as : "value", uses, undefined, item);
  } else {
    const role = operandRole(node, as);
    for (const [at, child] of children(node).entries()) {
      const isCutText = node.kind === "call" && node.name === "substring" && at === 0;
      collect(child, isCutText ? "text" : role, uses, undefined, item);
    }
  }
}

function written(part: PathPart): string {
  return typeof part === "number" ? `[${part}]` : `.${part}`;
}

function aggregateRole(name: string, as: Role): Role {
  if (NUMBER_FUNCTIONS.has(name)) return "number";
  if (name === "countDistinct") return "key";
  return name === "count" || name.endsWith("By") ? "value" : as;
}

function operandRole(node: Expression, as: Role): Role {
  if (node.kind === "call" && node.name === "coalesce") return as;
  if (node.kind === "call" && TEXT_FUNCTIONS.has(node.name)) return "text";
  if (node.kind === "call" && TIME_FUNCTIONS.has(node.name)) return "time";
  return isNumeric(node) ? "number" : "value";
}

function isNumeric(node: Expression): boolean {
  if (node.kind === "literal") return typeof node.value === "number";
  if (node.kind === "call" || node.kind === "aggregate") return NUMBER_FUNCTIONS.has(node.name);
  return node.kind === "arithmetic" || node.kind === "negate";
}

/** Beside the text "1.10" or "TRUE", a cell must stay text: as a number or boolean it would compare otherwise. */
function roleBeside(other: Expression, exactly: boolean): Role {
  const members = other.kind === "list" ? other.items : [other];
  if (members.length > 0 && members.every(isNumeric)) return "number";
  const changesType = (text: string) =>
    /^(true|false|[\d\s.,'-]+)$/i.test(text) && String(toNumber(text)) !== text;
  return exactly && textsIn(other).some(changesType) ? "text" : "value";
}

function textsIn(node: Expression): string[] {
  if (node.kind === "list") return node.items.flatMap(textsIn);
  return node.kind === "literal" && typeof node.value === "string" ? [node.value] : [];
}
