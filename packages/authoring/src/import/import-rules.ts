import { validateRule } from "@weir/conditions";
import { parseJson } from "@weir/events";
import { type Diagnostic, isObject, MAX_ID_LENGTH, type RuleDocument } from "@weir/rule-schema";
import { type Draft, Findings, type SourceObject } from "./findings.ts";
import { convertFlink } from "./flink/convert.ts";
import { convertJsonRulesEngine } from "./json-rules-engine/convert.ts";

export interface ImportOptions {
  /** The id of rules whose source has no name. Default `imported`. A repeated id is numbered. */
  id?: string;
  /** For every rule. A Flink job keys its stream outside the rule. */
  keyBy?: string | string[];
}

export interface ImportedRules<Found = Diagnostic> {
  /** The rules that were converted whole, and are valid. */
  rules: RuleDocument[];
  /** Their paths lead into the source. */
  diagnostics: Found[];
  /** Every rule was converted. */
  valid: boolean;
}

/** Room for the number that tells repeated ids apart. */
const LONGEST_NAME = MAX_ID_LENGTH - 10;

/** Converts rules of dynamic Flink CEP and of json-rules-engine: one, a list, or `{ rules, conditions }`. Never throws. */
export function importRules(source: unknown, options: ImportOptions = {}): ImportedRules {
  const shared =
    isObject(source) && isObject(source.conditions) && Array.isArray(source.rules) ? source.conditions : {};
  const entries = entriesOf(source);
  const ids = new Map<string, number>();
  const rules: RuleDocument[] = [];
  const diagnostics = entries.flatMap(([path, entry]) => {
    const findings = new Findings();
    const draft = convertSafely(entry, path, findings, shared, options);
    if (draft === undefined) return findings.diagnostics;
    const id = uniqueId(draft.name ?? options.id ?? "imported", ids);
    const rule = { id, ...(options.keyBy !== undefined && { keyBy: options.keyBy }), ...draft.body };
    if (!findings.failed) checkConverted(rule, path, findings);
    if (!findings.failed) rules.push(rule as RuleDocument);
    return findings.diagnostics.map((diagnostic) => ({ ...diagnostic, rule: id }));
  });
  if (entries.length === 0)
    diagnostics.push({
      severity: "error",
      code: "import-unknown-format",
      message: "The source holds no rule.",
      path: "",
    });
  return { rules, diagnostics, valid: diagnostics.every(({ severity }) => severity !== "error") };
}

function entriesOf(source: unknown): [path: string, entry: unknown][] {
  if (Array.isArray(source)) return Array.from(source, (entry, index) => [`/${index}`, entry]);
  if (!isObject(source) || !Array.isArray(source.rules)) return [["", source]];
  return Array.from(source.rules, (entry, index) => [`/rules/${index}`, entry]);
}

function convertSafely(...args: Parameters<typeof convertEntry>): Draft | undefined {
  try {
    return convertEntry(...args);
  } catch (error) {
    // Each walk counts its own depth, but graphs, conditions and expressions inside each other add up.
    if (error instanceof RangeError) return args[2].tooDeep(args[1]);
    throw error;
  }
}

/** Both engines' rules are often kept as JSON text: by `rule.toJSON()`, or in a table's column `pattern`. */
function decoded(value: unknown): unknown {
  try {
    return typeof value === "string" ? parseJson(value) : value;
  } catch {
    return undefined;
  }
}

function convertEntry(
  entry: unknown,
  path: string,
  findings: Findings,
  shared: SourceObject,
  options: ImportOptions,
): Draft | undefined {
  const value = decoded(entry);
  const rule = isObject(value) ? value : {};
  const isKeyed = options.keyBy !== undefined;
  if ("nodes" in rule) return convertFlink(rule, path, findings, isKeyed);
  if ("conditions" in rule) return convertJsonRulesEngine(rule, path, findings, shared);
  const column = decoded(rule.pattern);
  if (isObject(column) && "nodes" in column) {
    if (rule.function) {
      findings.differs(
        `${path}/function`,
        "The Java function that handles this rule's matches is not part of the converted rule.",
        "Act on the results instead.",
      );
    }
    const name = typeof rule.id === "string" || typeof rule.id === "number" ? String(rule.id) : undefined;
    return { ...convertFlink(column, `${path}/pattern`, findings, isKeyed), name };
  }
  const fix = Array.isArray(rule.pattern)
    ? "This looks like one of Weir's own rules, which needs no import."
    : 'A graph has "nodes" and "edges"; a rule of json-rules-engine has "conditions".';
  return findings.add(
    "import-unknown-format",
    path,
    "This is neither a graph of dynamic Flink CEP nor a rule of json-rules-engine.",
    fix,
  );
}

function uniqueId(name: string, used: Map<string, number>): string {
  const wanted = [...name.replace(/[\p{Cc}\p{Cs}]/gu, " ")].slice(0, LONGEST_NAME).join("") || "imported";
  let id = wanted;
  let count = used.get(wanted) ?? 1;
  while (used.has(id)) id = `${wanted}-${++count}`;
  used.set(id, 1).set(wanted, count);
  return id;
}

/** What Weir refuses in the converted rule is reported at the part of the source that it came from. */
function checkConverted(rule: object, sourcePath: string, findings: Findings): void {
  for (const { span: _span, at: _at, ...diagnostic } of validateRule(rule).diagnostics) {
    let { path } = diagnostic;
    while (path !== "" && !findings.origins.has(path)) path = path.slice(0, path.lastIndexOf("/"));
    findings.diagnostics.push({ ...diagnostic, path: findings.origins.get(path) ?? sourcePath });
  }
}
