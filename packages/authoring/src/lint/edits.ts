/** Builds the edits that a warning offers. */
import { type Position, readPath } from "@weir/conditions";
import { type PatchOperation, partsOf, type RuleEdit } from "@weir/rule-schema";

/** Adds the property, or replaces its value. */
export function set(path: string, value: unknown): PatchOperation {
  return { op: "add", path, value };
}

export function replace(path: string, value: unknown): PatchOperation {
  return { op: "replace", path, value };
}

export function remove(path: string): PatchOperation {
  return { op: "remove", path };
}

export function edit(title: string, ...patch: PatchOperation[]): RuleEdit {
  return { title, patch };
}

export function valueAt(document: unknown, path: string): unknown {
  return readPath(document, [...partsOf(path)]);
}

/** The text at a place, if it lies inside an expression. */
export function textAt(document: unknown, place: Position | undefined): string | undefined {
  const source = place && valueAt(document, place.path);
  return typeof source === "string" && place?.span
    ? source.slice(place.span.start, place.span.end)
    : undefined;
}

/** Writes `text` over a place inside an expression, and leaves the rest as its author spelt it. */
export function rewriting(
  document: unknown,
  place: Position | undefined,
  text: string,
): RuleEdit | undefined {
  const source = place && valueAt(document, place.path);
  if (typeof source !== "string" || !place?.span) return undefined;
  const rewritten = source.slice(0, place.span.start) + text + source.slice(place.span.end);
  return edit(`Write ${text}`, replace(place.path, rewritten));
}
