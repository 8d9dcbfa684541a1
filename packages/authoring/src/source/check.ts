import { type CheckedRule, checkRule, type HostFunctions } from "@weir/conditions";
import {
  type AnyDocument,
  checkRuleSet,
  type Diagnostic,
  documentKind,
  exceedsLimits,
  isObject,
  type RuleDocument,
  type RuleLimits,
} from "@weir/rule-schema";
import { applyEdit } from "../apply-edit.ts";
import { checkFields, type EventModel } from "../event-schema/check-fields.ts";
import { inputModel, matchModel } from "../event-schema/event-models.ts";
import { rewriting } from "../lint/edits.ts";
import { textsThatNameFields } from "../lint/known-fields.ts";
import { lintValidDocument, toDiagnostics } from "../lint/lint-rule.ts";
import { unreadMatches } from "../lint/unread-matches.ts";
import { sharedReadBy } from "../shared-documents.ts";
import {
  fileDiagnostic,
  type LocatedDiagnostic,
  locateDiagnostic,
  type ParsedRuleText,
  parseRuleText,
  type SourceRule,
} from "./rule-text.ts";

const NEED_WHOLE_SET = new Set(["unknown-from", "unknown-list", "unknown-condition"]);
/** Each edit is tried on a copy of the rule, so a rule with a great many faults gets edits for the first ones only. */
const MOST_EDITS = 20;

export interface LintOptions {
  functions?: HostFunctions;
  limits?: Partial<RuleLimits>;
  /** The JSON Schema of the input's events. Rules are held against its fields, types and enums. */
  eventSchema?: unknown;
}

export interface CheckOptions extends LintOptions {
  /** `false` leaves out the warnings that only lint gives. */
  lint?: boolean;
  /** The rules join others, as in a store, so they may read a rule, list or condition that is not among them. */
  partialSet?: boolean;
}

export interface CheckedRules {
  /**
   * Every document that was read, as `createEngine` takes them. They are what their type says only when `valid`.
   * Shared lists and conditions are among them, and `documentKind` tells those from rules.
   */
  rules: SourceRule<RuleDocument>[];
  /** By file, then by place. */
  diagnostics: LocatedDiagnostic[];
  /** No diagnostic is an error. */
  valid: boolean;
}

/** All that can be said of one rule: what `validateRule` says, lint, and its fit with the event schema. */
export function lintRule(document: unknown, options: LintOptions = {}): Diagnostic[] {
  return diagnose(document, options, modelFinder([], options)).diagnostics;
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
  // What a rule reads, or is read by, may well stand in a file that could not be read.
  const isPartial = options.partialSet || files.some((file) => !file.rules[0] && file.diagnostics[0]);
  const sources = new Set(documents.map((document) => Object(document).from));

  const diagnostics = files.flatMap((file) => file.diagnostics);
  const reads = rules.map((rule) => {
    const { document } = rule;
    const own = diagnose(document, options, modelOf);
    const inSet =
      isPartial || options.lint === false ? [] : toDiagnostics(document, unreadMatches(document, sources));
    for (const found of [...own.diagnostics, ...inSet]) diagnostics.push(locateDiagnostic(rule, found));
    return own.reads;
  });

  const firstWithId = new Map(rules.map((rule) => [idOf(rule.document), rule] as const).reverse());
  for (const { index, ...diagnostic } of checkRuleSet(documents, (index) => reads[index] ?? [])) {
    const rule = rules[index];
    if (!rule || (isPartial && NEED_WHOLE_SET.has(diagnostic.code))) continue;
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

function diagnose(
  document: unknown,
  options: CheckOptions,
  modelOf: ModelOf,
): Pick<CheckedRule, "diagnostics" | "reads"> {
  const { functions, limits, lint = true } = options;
  const model = modelOf(document);
  const findings = ({ valid, expressions }: CheckedRule) => [
    ...(model ? toDiagnostics(document, checkFields(document, expressions, model)) : []),
    ...(valid && lint ? lintValidDocument(document as AnyDocument, expressions, functions) : []),
  ];

  const knownFields = model?.shape.names ?? [];
  const first = checkRule(document, { functions, limits, knownFields });
  if (exceedsLimits(first.diagnostics)) return first;
  const ownFields =
    first.valid && lint ? textsThatNameFields(document as RuleDocument, first.expressions) : [];
  if (first.diagnostics.length + ownFields.length === 0 && findings(first).length === 0) return first;

  // Recording the place of every node is costly, so only a rule with something to report is checked again with it.
  const again = checkRule(document, {
    functions,
    limits,
    knownFields: [...knownFields, ...ownFields],
    positions: true,
  });
  const errors = again.diagnostics.filter(isError).length;
  const diagnostics = [...again.diagnostics, ...findings(again)].map(
    ({ edit: offered, ...found }, at): Diagnostic => {
      const edit =
        offered ??
        (found.replacement === undefined ? undefined : rewriting(document, found, found.replacement));
      if (!edit || at >= MOST_EDITS) return found;
      // A warning's edit must not make the rule invalid. Mending an error may uncover the next one, but adds none.
      const edited = checkRule(applyEdit(document, edit), { functions, limits });
      return edited.diagnostics.filter(isError).length > errors ? found : { ...found, edit };
    },
  );
  return { diagnostics, reads: again.reads };
}

function modelFinder(documents: readonly unknown[], options: CheckOptions): ModelOf {
  const { eventSchema, functions, lint = true } = options;
  const input = eventSchema === undefined ? undefined : inputModel(eventSchema);
  const objects = documents.filter(isObject);
  const byId = new Map(objects.map((document) => [document.id, document]));
  // A shared condition that a `from` rule reads is about that rule's source, and not about the input.
  const readers = input ? objects.filter(({ from }) => from !== undefined) : [];
  const readOnMatches = new Set(sharedReadBy(readers, documents, functions));
  return (document) => {
    if (readOnMatches.has(document)) return undefined;
    if (!isObject(document) || document.from === undefined) return input;
    const source = lint ? byId.get(document.from) : undefined;
    return source && source !== document && documentKind(source) === "rule" ? matchModel(source) : undefined;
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
