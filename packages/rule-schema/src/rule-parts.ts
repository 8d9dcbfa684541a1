/** A rule's keys, windows and `suppress`, with their defaults filled in. A faulty document can be read too. */
import { pointer } from "./diagnostic.ts";
import { lengthOf } from "./duration.ts";
import { isCondition, isObject, type JsonObject } from "./json.ts";

export interface KeyPart {
  readonly kind: "field" | "expression";
  /** The field's name or path, or the expression. */
  readonly text: string;
  /** The JSON pointer to that text. */
  readonly path: string;
}

export interface Key {
  /** Empty where all events have one key. */
  readonly parts: readonly KeyPart[];
  /** True if `keyBy` is an array. A result's key is then an array too. */
  readonly isArray: boolean;
}

export interface WindowNode {
  readonly name: string;
  /** The JSON pointer to the window. */
  readonly path: string;
  readonly written: JsonObject;
  /** Milliseconds. `Infinity` where there is no bound, as is `last`. */
  readonly within: number;
  readonly last: number;
  /** The JSON pointer to the condition, if there is one. */
  readonly where: string | undefined;
  /** The window's own key, or else the rule's. */
  readonly key: Key;
  readonly excludeCurrent: boolean;
}

export interface Suppression {
  /** Milliseconds. `Infinity` if only `until` ends the silence. */
  readonly for: number;
  /** The JSON pointer to the condition, if there is one. */
  readonly until: string | undefined;
}

function partsAt(written: unknown, path: string): KeyPart[] {
  if (typeof written === "string") return [{ kind: "field", text: written, path }];
  if (!isObject(written) || typeof written.expression !== "string") return [];
  return [{ kind: "expression", text: written.expression, path: `${path}/expression` }];
}

function keyAt(keyBy: unknown, path: string): Key {
  if (!Array.isArray(keyBy)) return { parts: partsAt(keyBy, path), isArray: false };
  return { parts: keyBy.flatMap((part, index) => partsAt(part, `${path}/${index}`)), isArray: true };
}

export function readKey(rule: unknown): Key {
  return keyAt(isObject(rule) ? rule.keyBy : undefined, "/keyBy");
}

/** In the order written. */
export function readWindows(rule: unknown): WindowNode[] {
  if (!isObject(rule) || !isObject(rule.windows)) return [];
  const ruleKey = readKey(rule);
  return Object.entries(rule.windows).map(([name, given]) => {
    const written = isObject(given) ? given : {};
    const path = pointer("windows", name);
    return {
      name,
      path,
      written,
      within: lengthOf(written.within),
      last: typeof written.last === "number" ? written.last : Infinity,
      where: isCondition(written.where) ? `${path}/where` : undefined,
      key: written.keyBy === undefined ? ruleKey : keyAt(written.keyBy, `${path}/keyBy`),
      excludeCurrent: written.excludeCurrent === true,
    };
  });
}

export function windowNames(rule: unknown): string[] {
  return isObject(rule) && isObject(rule.windows) ? Object.keys(rule.windows) : [];
}

/** The parts of a rule's key that all its windows have too. Events that differ in one of them never meet. */
export function sharedKeyParts(rule: unknown): KeyPart[] {
  const windows = readWindows(rule);
  return readKey(rule).parts.filter(({ kind, text }) =>
    windows.every(({ key }) => key.parts.some((part) => part.kind === kind && part.text === text)),
  );
}

/** Undefined if the rule has no `suppress`. */
export function readSuppression(rule: unknown): Suppression | undefined {
  const suppress = isObject(rule) ? rule.suppress : undefined;
  if (suppress === undefined) return undefined;
  if (!isObject(suppress)) return { for: lengthOf(suppress), until: undefined };
  return { for: lengthOf(suppress.for), until: isCondition(suppress.until) ? "/suppress/until" : undefined };
}
