/**
 * Checks a document against the zod schemas. zod judges each value; this file leads it there. zod's own
 * report of a failed union lists the faults of every branch, and its records pass over `__proto__`. So the
 * walk follows the schemas' definitions, and at a union enters only the branch that the author meant.
 */
import * as z from "zod/mini";
import type { Path } from "../diagnostic.ts";
import { type Schema, type Wording, wordings } from "../document/annotations.ts";
import { rule } from "../document/rule.ts";
import { sharedCondition, sharedList } from "../document/shared.ts";
import { documentKind } from "../document-kind.ts";
import { isObject, type JsonObject, kindOf, listOf, show } from "../json.ts";
import { nearest } from "../nearest.ts";
import { patternKey } from "../pattern-tree.ts";
import { definitionOf, requiredKeys, testOf, unwrap } from "./quick-shape.ts";
import type { Report } from "./report.ts";

/** The JSON type of the values that a schema other than a union takes. */
function kindTakenBy(schema: Schema): string {
  const { type } = definitionOf(schema);
  return type === "enum" ? "string" : type === "record" ? "object" : type;
}

function branchesOf(schema: Schema): readonly Schema[] {
  const definition = definitionOf(schema);
  return definition.type === "union" ? definition.options.flatMap(branchesOf) : [schema];
}

function meantBy(word: string, known: readonly string[], wording: Wording | undefined): string | undefined {
  const folded = word.toLowerCase().replace(/[_-]/g, "");
  const synonym = wording?.synonyms && Object.hasOwn(wording.synonyms, folded) && wording.synonyms[folded];
  return synonym && known.includes(synonym) ? synonym : nearest(word, known);
}

function subjectOf(path: Path): string {
  const last = path.at(-1);
  if (last === undefined) return "A rule";
  return typeof last === "string" ? show(last) : `Each item of ${subjectOf(path.slice(0, -1))}`;
}

/** Mends the slips of writing JSON by hand: a misspelt word, and quotes or brackets too many or too few. */
function repair(schema: Schema, value: unknown): string | undefined {
  const candidates: unknown[] = [];
  if (typeof value === "string") {
    for (const branch of branchesOf(schema)) {
      const definition = definitionOf(branch);
      if (definition.type !== "enum") continue;
      const meant = meantBy(value, Object.keys(definition.entries), wordings.get(branch));
      if (meant !== undefined) return `Did you mean ${show(meant)}?`;
    }
    if (/^(true|false|-?[0-9]+)$/.test(value))
      candidates.push(value.endsWith("e") ? value === "true" : Number(value));
  } else if (typeof value === "number" || typeof value === "boolean") {
    candidates.push(String(value));
  }
  const meant = candidates.find((candidate) => z.safeParse(schema, candidate).success);
  if (meant !== undefined)
    return `Write ${show(meant)}, ${typeof meant === "string" ? "in" : "without"} quotes.`;
  const wantsArray = kindTakenBy(schema) === "array" && z.safeParse(schema, [value]).success;
  return wantsArray ? "Put [ and ] around it." : undefined;
}

/** A list of a million faulty items is refused as quickly as one of a few. */
const MOST_FAULTS_IN_ARRAY = 1000;

class ShapeCheck {
  readonly #report: Report;
  readonly #path: (string | number)[] = [];

  constructor(report: Report) {
    this.#report = report;
  }

  check(wrapped: Schema, value: unknown): void {
    const schema = unwrap(wrapped);
    if (definitionOf(schema).type === "unknown") return;
    const kind = kindOf(value);
    const branch = branchesOf(schema).find((option) => kindTakenBy(option) === kind);
    const choose = kind === "object" ? wordings.get(schema)?.choose : undefined;
    const meant = choose ? choose(value as JsonObject) : branch;
    if (meant && "fix" in meant) this.#report.value(meant.code, this.#path, meant.message, meant.fix);
    else if (!meant || !this.#enter(meant, value)) this.#refuse(wrapped, value, branch !== undefined);
  }

  /** Returns whether the value itself will do. Faults inside it are reported on the way. */
  #enter(schema: Schema, value: unknown): boolean {
    const definition = definitionOf(schema);
    if (definition.type === "object") {
      this.#properties(definition.shape, value as JsonObject, wordings.get(schema));
    } else if (definition.type === "record") {
      if (!z.core.util.isPlainObject(value)) return false;
      for (const key of Object.keys(value)) this.#child(definition.valueType, key, value[key]);
    } else if (definition.type === "array" && (value as unknown[]).length > 0) {
      // The only check that the schemas put on an array is that it is not empty.
      const isRight = testOf(definition.element);
      const most = this.#report.diagnostics.length + MOST_FAULTS_IN_ARRAY;
      for (const [index, item] of (value as unknown[]).entries()) {
        if (!isRight(item)) this.#child(definition.element, index, item);
        if (this.#report.diagnostics.length >= most) break;
      }
    } else {
      return z.safeParse(schema, value).success;
    }
    return true;
  }

  #child(schema: Schema, key: string | number, value: unknown): void {
    this.#path.push(key);
    this.check(schema, value);
    this.#path.pop();
  }

  #properties(shape: z.core.$ZodShape, value: JsonObject, wording: Wording | undefined): void {
    const misspelt: (string | undefined)[] = [];
    for (const key in value) {
      if (!Object.hasOwn(shape, key)) misspelt.push(this.#unknown(key, shape, value, wording));
      else if (value[key] !== undefined) this.#child(shape[key] as Schema, key, value[key]);
    }
    for (const key of requiredKeys(shape)) {
      if (value[key] !== undefined || misspelt.includes(key)) continue;
      const { example = "…" } = wordings.get(unwrap(shape[key] as Schema)) ?? {};
      const fix = `Add it, as in "${key}": ${example}.`;
      this.#report.value("missing-property", this.#path, `${wording?.noun} needs "${key}".`, fix);
    }
    if (wording?.needs?.every((key) => value[key] === undefined && !misspelt.includes(key))) {
      const message = `${wording.noun} needs ${listOf(wording.needs)}.`;
      this.#report.value("missing-property", this.#path, message, `Write, for example, ${wording.example}.`);
    }
  }

  /** Returns the property that was meant, so that it is not reported as missing too. */
  #unknown(key: string, shape: z.core.$ZodShape, value: JsonObject, wording?: Wording): string | undefined {
    const path = [...this.#path, key];
    const fault = wording?.misplaced?.(key);
    if (fault) {
      this.#report.key(fault.code, path, fault.message, fault.fix);
      return undefined;
    }
    const known = Object.keys(shape);
    const absent = known.filter((name) => value[name] === undefined);
    const meant = meantBy(key, absent, wording) ?? nearest(key, known);
    const otherwise =
      "meta" in shape ? 'Remove it, or move it into "meta".' : `Remove it, or use ${listOf(known)}.`;
    const fix = meant === undefined ? otherwise : `Did you mean "${meant}"?`;
    this.#report.key("unknown-property", path, `${wording?.noun} has no property ${show(key)}.`, fix);
    if (meant === "pattern" && key === patternKey(value))
      this.#child(shape.pattern as Schema, key, value[key]);
    return meant;
  }

  #refuse(wrapped: Schema, value: unknown, rightType: boolean): void {
    const schema = unwrap(wrapped);
    const { example, code, fix, ...wording } = wordings.get(schema) as Wording;
    const expected = (rightType ? undefined : wording.ofOtherType) ?? wording.expected;
    const given = rightType && isObject(value) ? "" : `, not ${show(value)}`;
    const removable = value === null && definitionOf(wrapped).type === "optional";
    const advice = removable ? "Leave it out." : (fix?.(value) ?? repair(schema, value));
    this.#report.value(
      code ?? (rightType ? "invalid-value" : "wrong-type"),
      this.#path,
      `${subjectOf(this.#path)} must be ${expected}${given}.`,
      advice ?? (example ? `Write, for example, ${example}.` : `Write ${expected}.`),
    );
  }
}

export function checkShape(document: unknown, report: Report): void {
  const schema = { rule, list: sharedList, condition: sharedCondition }[documentKind(document)];
  if (!testOf(schema)(document)) new ShapeCheck(report).check(schema, document);
}
