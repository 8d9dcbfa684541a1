/**
 * A template is parsed JSON, and is filled as a value and then serialised. Whatever an event holds can thus only
 * become the content of one text, and is never searched for placeholders itself.
 */
import { parsePlainPath, readPath } from "@weir/conditions";
import { didYouMean, isObject, pointer } from "@weir/rule-schema";

const PLACEHOLDER = /\{\{(.*?)\}\}/s;
const WORDS = /^\s*(?:(json|time)\s+)?(\S.*?)\s*$/s;
const ROOTS =
  "cursor type id rule key start end events output meta event time lateBy code message count".split(" ");
const MAX_DEPTH = 64;

const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};
const withEntities = (markup: RegExp) => (text: string) =>
  text.replace(markup, (mark) => ENTITIES[mark] ?? mark);
export const ESCAPES = {
  none: (text: string) => text,
  slack: withEntities(/[&<>]/g),
  html: withEntities(/[&<>"']/g),
};

export type Template = (result: object) => unknown;
type Escape = (text: string) => string;
type Path = (string | number)[];

/** Throws an error that names the place of a faulty placeholder. */
export function compileTemplate(value: unknown, escapeText: Escape, path: Path = []): Template {
  if (path.length > MAX_DEPTH) throw new Error(`It is nested more than ${MAX_DEPTH} levels deep`);
  if (typeof value === "string") return compileText(value, escapeText, path);
  if (Array.isArray(value)) {
    const items = value.map((item, index) => compileTemplate(item, escapeText, [...path, index]));
    return (result) => items.map((fill) => fill(result));
  }
  if (!isObject(value)) return () => value;
  const properties = Object.entries(value).map(
    ([name, item]) => [name, compileTemplate(item, escapeText, [...path, name])] as const,
  );
  return (result) => Object.fromEntries(properties.map(([name, fill]) => [name, fill(result)]));
}

function compileText(text: string, escapeText: Escape, path: Path): Template {
  // Plain text and placeholders alternate.
  const pieces = text.split(PLACEHOLDER);
  const parts = pieces.map((piece, index): Template => {
    const fault = (reason: string) => new Error(`At ${pointer(...path)}, ${reason}`);
    if (index % 2 === 0) {
      if (piece.includes("{{")) throw fault("a {{ is not closed");
      return () => piece;
    }
    const [, form, field = ""] = WORDS.exec(piece) ?? [];
    const parsed = parsePlainPath(field);
    if (!ROOTS.includes(String(parsed[0]))) {
      const advice = didYouMean(String(parsed[0]), ROOTS) ?? `Begin with one of ${ROOTS.join(", ")}.`;
      throw fault(`{{${piece}}} names nothing that a result has. ${advice.replace(/\.$/, "")}`);
    }
    if (form === "json" && text === `{{${piece}}}`) return (result) => readPath(result, parsed) ?? null;
    const write = form === "time" ? timeText : form === "json" ? jsonText : plainText;
    return (result) => escapeText(write(readPath(result, parsed)));
  });
  const alone = pieces.length === 3 && pieces[0] === "" && pieces[2] === "";
  return alone ? (parts[1] as Template) : (result) => parts.map((part) => part(result)).join("");
}

function jsonText(value: unknown): string {
  return JSON.stringify(value ?? null);
}

function plainText(value: unknown): string {
  return value === undefined || value === null || typeof value === "string" ? (value ?? "") : jsonText(value);
}

function timeText(value: unknown): string {
  const date = new Date(typeof value === "number" ? value : Number.NaN);
  return Number.isNaN(date.getTime()) ? plainText(value) : date.toISOString();
}
