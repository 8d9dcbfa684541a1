/** Finds and words the faults of a document's shape. At a union, the walk enters only the branch that the author meant. */
import type { Path } from "../diagnostic.ts";
import { documentKind } from "../document-kind.ts";
import { definition, neededOf, propertiesOf, resolve } from "../format/format.ts";
import type { Shape, Wording } from "../format/shape.ts";
import { isObject, itemsOf, type JsonObject, kindOf, listOf, show } from "../json.ts";
import { nearest } from "../nearest.ts";
import { patternKey } from "../pattern-tree.ts";
import { CHOICES, FIXES, MISPLACED } from "./advice.ts";
import { isPlain, testOf } from "./quick-shape.ts";
import type { Report } from "./report.ts";

/** The JSON type of the values that a shape other than a union takes. */
const kindTakenBy = ({ type }: Shape): string | undefined => (type === "integer" ? "number" : type);

function branchesOf(shape: Shape): readonly Shape[] {
  return shape.anyOf?.flatMap((branch) => branchesOf(resolve(branch))) ?? [shape];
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
function repair(shape: Shape, value: unknown): string | undefined {
  const candidates: unknown[] = [];
  if (typeof value === "string") {
    for (const branch of branchesOf(shape)) {
      const meant = branch.enum && meantBy(value, branch.enum, branch.wording);
      if (meant !== undefined) return `Did you mean ${show(meant)}?`;
    }
    if (/^(true|false|-?[0-9]+)$/.test(value))
      candidates.push(value.endsWith("e") ? value === "true" : Number(value));
  } else if (typeof value === "number" || typeof value === "boolean") {
    candidates.push(String(value));
  }
  const meant = candidates.find(testOf(shape));
  if (meant !== undefined)
    return `Write ${show(meant)}, ${typeof meant === "string" ? "in" : "without"} quotes.`;
  const wantsArray = shape.type === "array" && testOf(shape)([value]);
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

  check(given: Shape, value: unknown, isOptional = false): void {
    const shape = resolve(given);
    if (shape.type === undefined && shape.anyOf === undefined) return;
    const kind = kindOf(value);
    const branch = branchesOf(shape).find((option) => kindTakenBy(option) === kind);
    const choose = kind === "object" ? shape.wording?.choose : undefined;
    const meant = choose ? CHOICES[choose](value as JsonObject) : branch;
    if (meant && "fix" in meant) this.#report.value(meant.code, this.#path, meant.message, meant.fix);
    else if (!meant || !this.#enter(meant, value))
      this.#refuse(shape, value, branch !== undefined, isOptional);
  }

  /** Returns whether the value itself will do. Faults inside it are reported on the way. */
  #enter(shape: Shape, value: unknown): boolean {
    const { properties, additionalProperties, items, minItems = 0 } = shape;
    if (properties) {
      this.#properties(shape, properties, value as JsonObject);
    } else if (additionalProperties) {
      if (!isPlain(value)) return false;
      for (const key of Object.keys(value)) this.#child(additionalProperties, key, value[key]);
    } else if (items && Array.isArray(value)) {
      const isRight = testOf(items);
      const { diagnostics } = this.#report;
      const most = diagnostics.length + MOST_FAULTS_IN_ARRAY;
      for (let index = 0; index < value.length && diagnostics.length < most; index++)
        if (!isRight(value[index])) this.#child(items, index, value[index]);
      return value.length >= minItems;
    } else {
      return testOf(shape)(value);
    }
    return true;
  }

  #child(shape: Shape, key: string | number, value: unknown, isOptional = false): void {
    this.#path.push(key);
    this.check(shape, value, isOptional);
    this.#path.pop();
  }

  #properties(shape: Shape, properties: Record<string, Shape>, value: JsonObject): void {
    const { required = [], wording } = shape;
    const misspelt: (string | undefined)[] = [];
    for (const key in value) {
      if (!Object.hasOwn(properties, key)) misspelt.push(this.#unknown(key, shape, value));
      else if (value[key] !== undefined)
        this.#child(properties[key] as Shape, key, value[key], !required.includes(key));
    }
    const isMissing = (key: string): boolean => value[key] === undefined && !misspelt.includes(key);
    for (const key of required.filter(isMissing)) {
      const fix = `Add it, as in "${key}": ${resolve(properties[key] as Shape).wording?.example ?? "…"}.`;
      this.#report.value("missing-property", this.#path, `${wording?.noun} needs "${key}".`, fix);
    }
    const needed = neededOf(shape);
    if (needed?.every(isMissing)) {
      const message = `${wording?.noun} needs ${listOf(needed)}.`;
      this.#report.value("missing-property", this.#path, message, `Write, for example, ${wording?.example}.`);
    }
  }

  /** Returns the property that was meant, so that it is not reported as missing too. */
  #unknown(key: string, shape: Shape, value: JsonObject): string | undefined {
    const { wording } = shape;
    const path = [...this.#path, key];
    const fault = wording?.misplaced && MISPLACED[wording.misplaced](key);
    if (fault) {
      this.#report.key(fault.code, path, fault.message, fault.fix);
      return undefined;
    }
    const known = propertiesOf(shape);
    const absent = known.filter((name) => value[name] === undefined);
    const meant = meantBy(key, absent, wording) ?? nearest(key, known);
    const otherwise = known.includes("meta")
      ? 'Remove it, or move it into "meta".'
      : `Remove it, or use ${listOf(known)}.`;
    const fix = meant === undefined ? otherwise : `Did you mean "${meant}"?`;
    this.#report.key("unknown-property", path, `${wording?.noun} has no property ${show(key)}.`, fix);
    if (meant === "pattern" && key === patternKey(value))
      this.#child(shape.properties?.pattern as Shape, key, value[key]);
    return meant;
  }

  #refuse(shape: Shape, value: unknown, rightType: boolean, isOptional: boolean): void {
    const { example, code, fix, ...wording } = shape.wording as Wording;
    const expected = (rightType ? undefined : wording.ofOtherType) ?? wording.expected;
    const given = rightType && (isObject(value) || itemsOf(value).length > 0) ? "" : `, not ${show(value)}`;
    const advice =
      value === null && isOptional ? "Leave it out." : ((fix && FIXES[fix](value)) ?? repair(shape, value));
    this.#report.value(
      code ?? (rightType ? "invalid-value" : "wrong-type"),
      this.#path,
      `${subjectOf(this.#path)} must be ${expected}${given}.`,
      advice ?? (example ? `Write, for example, ${example}.` : `Write ${expected}.`),
    );
  }
}

const DEFINITIONS = { rule: "Rule", list: "SharedList", condition: "SharedCondition" };

export function checkShape(document: unknown, report: Report): void {
  const shape = definition(DEFINITIONS[documentKind(document)]);
  if (!testOf(shape)(document)) new ShapeCheck(report).check(shape, document);
}
