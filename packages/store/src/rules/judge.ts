import { isError, type RuleTestResult, runRuleTests } from "@weir/authoring";
import { checkRule } from "@weir/conditions";
import {
  DEFAULT_RULE_LIMITS,
  type Diagnostic,
  type DocumentKind,
  documentKind,
  InvalidRulesError,
  isObject,
  type ListItem,
  pointer,
  type SharedRead,
} from "@weir/rule-schema";
import type { CheckOptions } from "../contract.ts";
import { messageOf } from "../database/errors.ts";
import { type ListReference, referenceIn } from "../lists/reference.ts";
import type { Entry } from "./tables.ts";

export const STORE_DIAGNOSTIC_CODES = {
  "not-json": "A stored rule is not JSON.",
  "not-utf8": "A stored rule holds bytes that are not UTF-8.",
  "id-mismatch": "A stored rule's id differs from that of its row.",
  "test-failed": "One of a rule's own tests fails.",
} as const;

/** The most steps of work for all tests of one rule. Steps, unlike seconds, give every process the same verdict. */
export const TEST_WORK = 20_000_000;

/** Holds text and no document, so that whatever a caller does to its own copy harms nothing. */
export interface Verdict {
  id: string;
  /** The document as compact JSON. */
  json: string;
  kind: DocumentKind;
  from: string | undefined;
  reads: readonly SharedRead[];
  hasTests: boolean;
  /** Of a valid list, how many items it has. */
  items?: number;
  /** Of a long list, where they are. */
  reference?: ListReference;
  errors: Diagnostic[];
}

/**
 * Says whether one document, taken by itself, is valid. No verdict is ever stored: it depends on the `functions` of
 * the process that asks, and one that lacks them must not spoil a rule for the others.
 */
export class Judge {
  readonly #options: CheckOptions;
  readonly #lastGood = new Map<string, Verdict>();

  constructor({ functions, limits }: CheckOptions) {
    this.#options = { functions, limits };
  }

  /** Throws unless each document is valid. */
  admit(documents: readonly unknown[]): Verdict[] {
    const verdicts = documents.map(copyAsJson).map((copy) => this.#verdictOn(Object(copy).id, copy));
    const invalid = verdicts.flatMap(({ errors }) => errors);
    if (invalid.length > 0) throw new InvalidRulesError(invalid);
    return verdicts.map((verdict) => this.#remember(verdict));
  }

  judge({ id, document: text, origin }: Entry): Verdict {
    const known = this.#lastGood.get(id);
    if (known?.json === text && origin === "weir") return known;
    let document: unknown;
    let json: string;
    try {
      document = JSON.parse(text?.replace(/^\uFEFF/, "") ?? "null");
      if (isObject(document) && !Object.hasOwn(document, "id")) document = { id, ...document };
      json = JSON.stringify(document);
    } catch (error) {
      const errors = [fault("not-json", id, "", `The document is not JSON: ${messageOf(error)}`)];
      return {
        id,
        json: JSON.stringify(text),
        kind: "rule",
        from: undefined,
        reads: [],
        hasTests: false,
        errors,
      };
    }

    const verdict = this.#verdictOn(id, document, json);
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
    return verdict.errors.length === 0 ? this.#remember(verdict) : verdict;
  }

  /** A copy of the items to add or remove. Throws unless a list could hold them. */
  admitItems(id: string, property: string, items: unknown): ListItem[] {
    const { diagnostics } = checkRule({ id: "items", list: items }, this.#options);
    const errors = diagnostics.filter(isError);
    if (errors.length === 0) return [...(items as ListItem[])];
    throw new InvalidRulesError(
      errors.map((error) => ({ ...error, rule: id, path: error.path.replace(/^\/list/, `/${property}`) })),
    );
  }

  /** For a list that is changed item by item, and so is never checked whole. */
  requireListSize(id: string, items: number, length: number): void {
    const { listItems = DEFAULT_RULE_LIMITS.listItems, listSize = DEFAULT_RULE_LIMITS.listSize } =
      this.#options.limits ?? {};
    if (items <= listItems && length <= listSize) return;
    const [excess, limit] =
      items > listItems ? [`${listItems} items`, "listItems"] : [`${listSize} characters`, "listSize"];
    const message = `The list would have more than ${excess}.`;
    const fix = `Split it, or raise the limit ${limit}.`;
    throw new InvalidRulesError([
      { severity: "error", code: "list-too-large", message, path: "/list", rule: id, fix },
    ]);
  }

  #remember(verdict: Verdict): Verdict {
    if (verdict.kind !== "list") this.#lastGood.set(verdict.id, verdict);
    return verdict;
  }

  #verdictOn(id: string, document: unknown, json = JSON.stringify(document)): Verdict {
    const { from, tests, list } = Object(document);
    const reference = referenceIn(document);
    const { diagnostics, reads } = checkRule(
      reference ? { ...(document as object), list: [] } : document,
      this.#options,
    );
    const errors = diagnostics.filter(isError);
    const kind = documentKind(document);
    return {
      id,
      json,
      kind,
      from: typeof from === "string" ? from : undefined,
      reads,
      hasTests: Array.isArray(tests) && tests.length > 0,
      ...(kind === "list" && errors.length === 0 && { items: reference?.items ?? list.length, reference }),
      errors,
    };
  }

  /** `shared` holds the lists and conditions that the rule reads. */
  test(rule: Verdict, shared: readonly unknown[]): Diagnostic[] {
    return runRuleTests(JSON.parse(rule.json), { ...this.#options, shared, work: TEST_WORK })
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
  // JSON changes no plain value, and a million of them are far quicker to copy as they are.
  const { list } = Object(document);
  if (Array.isArray(list) && list.length > 0 && list.every(isPlain))
    return { ...(copyAsJson({ ...(document as object), list: [] }) as object), list: [...list] };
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

function isPlain(value: unknown): boolean {
  return typeof value === "string" || typeof value === "boolean" || Number.isFinite(value);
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
