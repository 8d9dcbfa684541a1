import { parsePlainPath } from "@weir/conditions";
import { isObject, readKey } from "@weir/rule-schema";
import type { EventModel } from "./check-fields.ts";
import { Shape } from "./shape.ts";

export function inputModel(eventSchema: unknown): EventModel {
  return { shape: Shape.of(eventSchema), source: "The event schema" };
}

/** The events that a `from` rule reads hold its source's key fields and `select` values, and nothing else. */
export function matchModel(source: Record<string, unknown>): EventModel {
  const keys = readKey(source).parts.filter(({ kind, text }) => kind === "field" && text !== "");
  const selected = isObject(source.select) ? Object.keys(source.select) : [];
  const names = [...keys.flatMap(({ text }) => [text, String(parsePlainPath(text)[0])]), ...selected];
  const schema = {
    properties: Object.fromEntries(names.map((name) => [name, {}])),
    additionalProperties: false,
  };
  const rule = `rule ${JSON.stringify(source.id)}`;
  return {
    shape: Shape.of(schema),
    source: `A match of ${rule}`,
    isUndeclared: true,
    howToAdd: `A match passes on only its key fields and its "select" values, so add the field to the "select" of ${rule}.`,
  };
}
