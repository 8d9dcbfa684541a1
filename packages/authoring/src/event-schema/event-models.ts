import { parsePlainPath } from "@weir/conditions";
import { isObject } from "@weir/rule-schema";
import type { EventModel } from "./check-fields.ts";
import { Shape } from "./shape.ts";

export function inputModel(eventSchema: unknown): EventModel {
  return { shape: Shape.of(eventSchema), source: "The event schema" };
}

/** The events that a `from` rule reads hold its source's key fields and `select` values, and nothing else. */
export function matchModel(source: Record<string, unknown>): EventModel {
  const keys = [source.keyBy].flat().filter((key): key is string => typeof key === "string" && key !== "");
  const selected = isObject(source.select) ? Object.keys(source.select) : [];
  const names = [...keys.flatMap((key) => [key, String(parsePlainPath(key)[0])]), ...selected];
  // Open, so that a name outside it is a warning: unlike a schema, the author never declared it.
  const schema = {
    properties: Object.fromEntries(names.map((name) => [name, {}])),
    additionalProperties: true,
  };
  return { shape: Shape.of(schema), source: `A match of rule ${JSON.stringify(source.id)}` };
}
