import { type CheckedRule, checkRule, type HostFunctions } from "@weir/conditions";
import {
  checkRuleSet,
  type Diagnostic,
  exceedsLimits,
  isObject,
  type RuleDocument,
  type RuleLimits,
} from "@weir/rule-schema";
import { checkFields, type EventModel } from "../event-schema/check-fields.ts";
import { inputModel, matchModel } from "../event-schema/event-models.ts";
import { textsThatNameFields } from "../lint/known-fields.ts";
import { lintValidRule, toDiagnostics } from "../lint/lint-rule.ts";
import {
  fileDiagnostic,
  type LocatedDiagnostic,
  locateDiagnostic,
  type ParsedRuleText,
  parseRuleText,
  type SourceRule,
} from "./rule-text.ts";

export interface LintOptions {
  functions?: HostFunctions;
  limits?: Partial<RuleLimits>;
  /** The JSON Schema of the input's events. Rules are held against its fields, types and enums. */
  eventSchema?: unknown;
}

export interface CheckOptions extends LintOptions {
  /** `false` leaves out the warnings that only lint gives. */
  lint?: boolean;
  /** The rules join others, as in a store, so a `from` may name a rule that is not among them. */
  partialSet?: boolean;
}

export interface CheckedRules {
  /** Every rule that was read. They are what their type says only when `valid`. */
  rules: SourceRule<RuleDocument>[];
  /** By file, then by place. */
  diagnostics: LocatedDiagnostic[];
  /** No diagnostic is an error. */
  valid: boolean;
}

/** All that can be said of one rule: what `validateRule` says, lint, and its fit with the event schema. */
export function lintRule(document: unknown, options: LintOptions = {}): Diagnostic[] {
  return diagnose(document, options, modelFinder([], options));
}

/** Reads and checks the text of one rule file. Never throws. */
export function checkRuleText(text: string, options: CheckOptions & { file?: string } = {}): CheckedRules {
  const parsed = parseRuleText(text, options.file);
  if (parsed.rules.length + parsed.diagnostics.length === 0) parsed.diagnostics.push(noRulesIn(options.file));
  return checkFiles([parsed], options);
}

export function noRulesIn(file: string | undefined): LocatedDiagnostic {
  const fix = "A rule file holds one rule, or an array of rules.";
  return fileDiagnostic(file, { code: "no-rules", message: "The file holds no rule.", fix });
}

/** Checks each rule, and then all of them as one set. */
export function checkFiles(files: readonly ParsedRuleText[], options: CheckOptions): CheckedRules {
  const rules = files.flatMap((file) => file.rules);
  const documents = rules.map((rule) => rule.document);
  const modelOf = modelFinder(documents, options);
  const diagnostics = [
    ...files.flatMap((file) => file.diagnostics),
    ...rules.flatMap((rule) =>
      diagnose(rule.document, options, modelOf).map((found) => locateDiagnostic(rule, found)),
    ),
  ];

  // The rule that a `from` names may well stand in a file that could not be read.
  const isPartial = options.partialSet || files.some((file) => !file.rules[0] && file.diagnostics[0]);
  const firstWithId = new Map(rules.map((rule) => [idOf(rule.document), rule] as const).reverse());
  for (const { index, ...diagnostic } of checkRuleSet(documents)) {
    const rule = rules[index];
    if (!rule || (isPartial && diagnostic.code === "unknown-from")) continue;
    const other = diagnostic.code === "duplicate-id" && firstWithId.get(idOf(rule.document));
    if (other) {
      const { line } = other.locate({ path: "/id" });
      diagnostic.fix = `Rename this one, or the one at ${other.file === undefined ? "line " : `${other.file}:`}${line}.`;
    }
    diagnostics.push(locateDiagnostic(rule, diagnostic));
  }

  diagnostics.sort(byPlace);
  return { rules: rules as SourceRule<RuleDocument>[], diagnostics, valid: !diagnostics.some(isError) };
}

type ModelOf = (document: unknown) => EventModel | undefined;

function diagnose(document: unknown, options: CheckOptions, modelOf: ModelOf): Diagnostic[] {
  const { functions, limits, lint = true } = options;
  const rule = document as RuleDocument;
  const model = modelOf(document);
  const findings = ({ valid, expressions }: CheckedRule) => [
    ...(model ? toDiagnostics(document, checkFields(document, expressions, model)) : []),
    ...(valid && lint ? lintValidRule(rule, expressions) : []),
  ];

  const knownFields = model?.shape.names ?? [];
  const first = checkRule(document, { functions, limits, knownFields });
  if (exceedsLimits(first.diagnostics)) return first.diagnostics;
  const ownFields = first.valid && lint ? textsThatNameFields(rule, first.expressions) : [];
  if (ownFields.length === 0 && findings(first).length === 0) return first.diagnostics;

  // Recording the place of every node is costly, so only a rule with something to report is checked again with it.
  const again = checkRule(document, {
    functions,
    limits,
    knownFields: [...knownFields, ...ownFields],
    positions: true,
  });
  return [...again.diagnostics, ...findings(again)];
}

function modelFinder(documents: readonly unknown[], { eventSchema, lint = true }: CheckOptions): ModelOf {
  const input = eventSchema === undefined ? undefined : inputModel(eventSchema);
  const byId = new Map(documents.filter(isObject).map((document) => [document.id, document]));
  return (document) => {
    if (!isObject(document) || document.from === undefined) return input;
    const source = lint ? byId.get(document.from) : undefined;
    return source && source !== document ? matchModel(source) : undefined;
  };
}

function idOf(document: unknown): unknown {
  return isObject(document) ? document.id : undefined;
}

export function isError({ severity }: Diagnostic): boolean {
  return severity === "error";
}

function byPlace(a: LocatedDiagnostic, b: LocatedDiagnostic): number {
  if (a.file !== b.file) return (a.file ?? "") < (b.file ?? "") ? -1 : 1;
  return a.from - b.from;
}
