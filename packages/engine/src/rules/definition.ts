/** A valid rule, parsed and with its defaults filled in. It belongs to no engine. */
import { checkRule, type Expression, type HostFunctions, needsTime, printExpression } from "@weir/conditions";
import { InvalidRulesError, pointer, type RuleDocument, type RuleLimits } from "@weir/rule-schema";
import { milliseconds, type Pattern, readPattern } from "../automaton/pattern.ts";

export interface DefinitionOptions {
  functions?: HostFunctions;
  limits?: Partial<RuleLimits>;
}

export interface Skip {
  readonly strategy: "skipToNext" | "skipPastLastEvent" | "skipToFirst" | "skipToLast";
  /** The index of the step that it names, or -1. */
  readonly step: number;
  readonly missIsError: boolean;
}

export interface Definition {
  /** A copy without `tests`, safe from the caller's later changes. */
  readonly document: RuleDocument;
  readonly pattern: Pattern;
  readonly keyBy: readonly string[];
  readonly filter: Expression | undefined;
  readonly window: number;
  readonly skip: Skip | null;
  readonly having: Expression | undefined;
  readonly select: readonly (readonly [name: string, value: Expression])[] | undefined;
  /** One event decides, so the rule has no partial matches. */
  readonly immediate: boolean;
  /** Whether it can take a record that has no time. */
  readonly timeless: boolean;
}

/** Throws `InvalidRulesError`. */
export function defineRule(written: unknown, options: DefinitionOptions): Definition {
  const { valid, diagnostics, expressions } = checkRule(written, options);
  if (!valid) throw new InvalidRulesError(diagnostics);
  const document: RuleDocument = JSON.parse(JSON.stringify({ ...(written as object), tests: undefined }));
  const pattern = readPattern(document, expressions);
  const [first] = pattern.elements;
  const immediate = pattern.steps.length === 1 && first?.kind === "stage" && first.max === 1 && !first.until;
  return {
    document,
    pattern,
    keyBy: [document.keyBy ?? []].flat(),
    filter: expressions.get("/filter"),
    window: milliseconds(document.within),
    skip: skipOf(document.afterMatch, pattern),
    having: expressions.get("/having"),
    select:
      document.select &&
      Object.keys(document.select).map((name) => [
        name,
        expressions.get(pointer("select", name)) as Expression,
      ]),
    immediate,
    timeless:
      immediate && document.suppress === undefined && ![...expressions.values()].some((it) => needsTime(it)),
  };
}

function skipOf(afterMatch: RuleDocument["afterMatch"], { steps }: Pattern): Skip | null {
  if (afterMatch === undefined || afterMatch === "noSkip") return null;
  if (typeof afterMatch === "string") return { strategy: afterMatch, step: -1, missIsError: false };
  const step = steps.findIndex(({ name }) => name === afterMatch.step);
  return { strategy: afterMatch.strategy, step, missIsError: afterMatch.onMiss === "error" };
}

/** Whether the partial matches of one are right for the other. */
export function meanTheSame(a: Definition, b: Definition): boolean {
  return meaningOf(a) === meaningOf(b);
}

function meaningOf({ pattern, keyBy, filter, document, window, skip }: Definition): string {
  const parts = { pattern: pattern.elements, keyBy, filter, from: document.from, window, skip };
  return JSON.stringify(parts, (name, value) =>
    value && (name === "where" || name === "until" || name === "filter") ? printExpression(value) : value,
  );
}

/** Whether changing a rule from one document to the other keeps its partial matches. */
export function keepsPartialMatches(
  before: unknown,
  after: unknown,
  options: DefinitionOptions = {},
): boolean {
  return meanTheSame(defineRule(before, options), defineRule(after, options));
}

/** Whether one event decides a valid rule, with nothing remembered for its key. */
export function isStateless(document: unknown): boolean {
  const { pattern, suppress } = document as RuleDocument;
  const [step] = pattern;
  return (
    pattern.length === 1 &&
    suppress === undefined &&
    step !== undefined &&
    "name" in step &&
    !("times" in step && step.times !== undefined)
  );
}
