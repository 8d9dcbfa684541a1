import {
  checkRule,
  children,
  type Expression,
  type PathPart,
  parsePlainPath,
  readPath,
  toNumber,
} from "@weir/conditions";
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
const TEXT_FUNCTIONS = new Set(["len", "lower", "upper", "trim", "concat", "inCidr"]);
const TIME_FUNCTIONS = new Set(["time", "hour", "dayOfWeek"]);
const NUMBER_FUNCTIONS = new Set(["abs", "round", "floor", "ceil", "distanceKm", "sum", "avg"]);

export function valueOfField(event: object, { name, path, literalFirst }: FieldUse): unknown {
  return (literalFirst ? readPath(event, [name]) : undefined) ?? readPath(event, path);
}

export function timeFieldsOf({ timeField = "timestamp" }: Pick<ReadOptions, "timeField">): readonly string[] {
  return typeof timeField === "string" ? [timeField] : timeField;
}

export function fieldsOfOptions(options: ReadOptions): FieldUse[] {
  const times = options.processingTime ? [] : timeFieldsOf(options);
  // A pattern such as HHmm or yyyy.MM reads the digits as they were written.
  const uses = times.map((name) => plainUse(name, options.timeFormat === undefined ? "value" : "text"));
  return typeof options.tieBreaker === "string" ? [...uses, plainUse(options.tieBreaker, "value")] : uses;
}

/** Kept by document, since the reader of each file and the survey all ask. */
const usesByRule = new WeakMap<object, FieldUse[]>();

export function fieldsOfRules(documents: readonly unknown[], options: RuleOptions): FieldUse[] {
  return documents.filter(readsInput).flatMap((rule) => {
    const uses = usesByRule.get(rule) ?? fieldsOfRule(rule, options);
    usesByRule.set(rule, uses);
    return uses;
  });
}

function readsInput(document: unknown): document is Record<string, unknown> {
  const rule = document as Record<string, unknown> | null;
  return typeof rule === "object" && rule !== null && rule.from === undefined && rule.enabled !== false;
}

function fieldsOfRule(rule: Record<string, unknown>, { functions, limits }: RuleOptions): FieldUse[] {
  const { valid, expressions } = checkRule(rule, { functions, limits });
  if (!valid) return [];
  const uses = [rule.keyBy ?? []].flat().map((name) => plainUse(String(name), "key"));
  if (hasSubtype(rule.pattern)) uses.push(plainUse(String(rule.typeField ?? "type"), "text"));
  for (const expression of expressions.values()) collect(expression, "value", uses);
  return uses.map((use) => ({ ...use, rule: String(rule.id) }));
}

function hasSubtype(steps: unknown): boolean {
  return (
    Array.isArray(steps) && steps.some((step) => "subtype" in step || hasSubtype(step.group ?? step.anyOrder))
  );
}

function plainUse(name: string, as: Role): FieldUse {
  return { name, path: parsePlainPath(name), literalFirst: true, as };
}

function collect(node: Expression, as: Role, uses: FieldUse[], texts?: string[]): void {
  if (node.kind === "field" || node.kind === "taken" || node.kind === "aggregate") {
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
    );
    collect(
      node.right,
      asText ? "text" : roleBeside(node.left, exactly),
      uses,
      exactly ? textsIn(node.left) : undefined,
    );
  } else {
    const role = operandRole(node, as);
    for (const child of children(node)) collect(child, role, uses);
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
