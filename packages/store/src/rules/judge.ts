import { isError, type RuleTestResult, runRuleTests } from "@weir/authoring";
import { validateRule } from "@weir/conditions";
import { type Diagnostic, InvalidRulesError, isObject, pointer, type RuleDocument } from "@weir/rule-schema";
import type { CheckOptions } from "../contract.ts";
import { messageOf } from "../database/errors.ts";
import { FailedTestsError } from "../errors.ts";
import type { Entry } from "./tables.ts";

export const STORE_DIAGNOSTIC_CODES = {
  "not-json": "A stored rule is not JSON.",
  "not-utf8": "A stored rule holds bytes that are not UTF-8.",
  "id-mismatch": "A stored rule's id differs from that of its row.",
  "test-failed": "One of a rule's own tests fails.",
} as const;

/** Holds text and no document, so that whatever a caller does to its own copy harms nothing. */
export interface Verdict {
  id: string;
  /** The document as compact JSON. */
  json: string;
  from: string | undefined;
  errors: Diagnostic[];
}

/**
 * Says whether one rule, taken by itself, is good. No verdict is ever stored: it depends on the `functions` of
 * the process that asks, and one that lacks them must not spoil a rule for the others.
 */
export class Judge {
  readonly #options: CheckOptions;
  readonly #lastGood = new Map<string, Verdict>();

  constructor({ functions, limits }: CheckOptions) {
    this.#options = { functions, limits };
  }

  /** Throws unless each document is valid and passes its tests. */
  admit(documents: readonly unknown[]): Verdict[] {
    const copies = documents.map(copyAsJson);
    const invalid = copies.flatMap((copy) => this.#validate(copy));
    if (invalid.length > 0) throw new InvalidRulesError(invalid);
    const rules = copies as RuleDocument[];
    const failed = rules.flatMap((rule) => this.#test(rule));
    if (failed.length > 0) throw new FailedTestsError(failed);
    return rules.map((rule) => this.#remember(verdictOn(rule.id, rule, [])));
  }

  /** As `admit`, for a version out of the history. */
  readmit(entry: Entry): Verdict {
    const { json, errors } = this.judge(entry);
    if (errors.some(({ code }) => code !== "test-failed")) throw new InvalidRulesError(errors);
    return this.admit([JSON.parse(json)])[0] as Verdict;
  }

  judge({ id, document: text, origin }: Entry): Verdict {
    const known = this.#lastGood.get(id);
    if (known?.json === text && origin === "weir") return known;
    let document: unknown;
    let verdict: Verdict;
    try {
      document = JSON.parse(text?.replace(/^\uFEFF/, "") ?? "null");
      if (isObject(document) && !Object.hasOwn(document, "id")) document = { id, ...document };
      verdict = verdictOn(id, document, []);
    } catch (error) {
      return verdictOn(id, text, [
        fault("not-json", id, "", `The document is not JSON: ${messageOf(error)}`),
      ]);
    }

    verdict.errors = this.#validate(document);
    if (isObject(document) && typeof document.id === "string" && document.id !== id) {
      const message = `The document's id is ${JSON.stringify(document.id)}, but its row's is ${JSON.stringify(id)}.`;
      verdict.errors.push(
        fault("id-mismatch", id, "/id", message, "Make them equal, or leave it out of the document."),
      );
    }
    if (origin === "sql" && text?.includes("\uFFFD")) {
      const message = "The document holds a NUL, or bytes that are not UTF-8.";
      verdict.errors.push(
        fault("not-utf8", id, "", message, "Write it as UTF-8, and U+FFFD itself as \\ufffd."),
      );
    }
    // What came through Weir has passed its tests already.
    if (origin === "sql" && verdict.errors.length === 0)
      verdict.errors = this.#test(document as RuleDocument);
    return verdict.errors.length === 0 ? this.#remember(verdict) : verdict;
  }

  #remember(verdict: Verdict): Verdict {
    this.#lastGood.set(verdict.id, verdict);
    return verdict;
  }

  #validate(document: unknown): Diagnostic[] {
    return validateRule(document, this.#options).diagnostics.filter(isError);
  }

  #test(rule: RuleDocument): Diagnostic[] {
    return runRuleTests(rule, this.#options)
      .filter(({ passed }) => !passed)
      .map((test) =>
        fault(
          "test-failed",
          rule.id,
          pointer("tests", test.index),
          describeFailure(test),
          "Run weir test on the rule.",
        ),
      );
  }
}

/** What is checked must be what is stored, and JSON would turn NaN into null and drop a function in silence. */
function copyAsJson(document: unknown): unknown {
  try {
    const text = JSON.stringify(document, (name, value) => {
      if (typeof value === "function" || (typeof value === "number" && !Number.isFinite(value))) {
        throw new Error(`"${name}" is ${typeof value === "function" ? "a function" : value}.`);
      }
      return value;
    });
    return JSON.parse(text ?? "null");
  } catch (error) {
    throw new InvalidRulesError([
      fault("not-json", undefined, "", `The rule is not JSON: ${messageOf(error)}`),
    ]);
  }
}

function verdictOn(id: string, document: unknown, errors: Diagnostic[]): Verdict {
  const from = isObject(document) && typeof document.from === "string" ? document.from : undefined;
  return { id, json: JSON.stringify(document), from, errors };
}

function describeFailure({ name, errors, mismatches, notes }: RuleTestResult): string {
  const show = (value: unknown) => JSON.stringify(value) ?? "nothing";
  const unequal = mismatches.flatMap(({ of, rows }) =>
    rows
      .filter((row) => !row.equal)
      .map((row) => `In ${of}, expected ${show(row.expected)} and got ${show(row.actual)}.`),
  );
  return [`Test ${JSON.stringify(name)} fails.`, ...[...errors, ...unequal].slice(0, 3), ...notes].join(" ");
}

function fault(
  code: keyof typeof STORE_DIAGNOSTIC_CODES,
  rule: string | undefined,
  path: string,
  message: string,
  fix?: string,
): Diagnostic {
  return { severity: "error", code, message, path, ...(rule !== undefined && { rule }), ...(fix && { fix }) };
}
