/** What an edit of a rule keeps. */
import { type Expression, printExpression } from "@weir/conditions";
import { documentKind } from "@weir/rule-schema";
import { compileRule, type Program, type ProgramOptions, type WindowProgram } from "./program.ts";

const printed = (expression: Expression | undefined): string | null =>
  expression ? printExpression(expression) : null;

function meaningOf({ shape, conditions, key, filter, document, within, skip }: Program): string {
  const tests = conditions.map(({ whole }) => printed(whole));
  return JSON.stringify([shape, tests, key.id, printed(filter), document.from, within, skip]);
}

/** Whether the partial matches of one are right for the other. */
export function meanTheSame(a: Program, b: Program): boolean {
  return a === b || meaningOf(a) === meaningOf(b);
}

/** Equal for windows that the same events enter, under the same keys. */
export function admissionOf({ document, filter }: Program, { where, key }: WindowProgram): string {
  return JSON.stringify([document.from, printed(filter), printed(where), key.id]);
}

/** Whether changing a rule from one document to the other keeps its partial matches. */
export function keepsPartialMatches(before: unknown, after: unknown, options: ProgramOptions = {}): boolean {
  return meanTheSame(compileRule(before, options), compileRule(after, options));
}

/** The names of the windows whose events such a change keeps. */
export function keptWindows(before: unknown, after: unknown, options: ProgramOptions = {}): string[] {
  if (documentKind(before) !== "rule" || documentKind(after) !== "rule") return [];
  const [old, edited] = [compileRule(before, options), compileRule(after, options)];
  const admissions = new Map(old.windows.map((window) => [window.name, admissionOf(old, window)]));
  return edited.windows
    .filter((window) => admissions.get(window.name) === admissionOf(edited, window))
    .map(({ name }) => name);
}
