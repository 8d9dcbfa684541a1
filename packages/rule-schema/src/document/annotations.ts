/** What the zod schemas say besides their types: descriptions for editors, and wording for diagnostics. */
import * as z from "zod/mini";
import type { Shape, Wording } from "../format/shape.ts";

export type Schema = z.core.$ZodType;

/** What is added to a schema's entry in the JSON Schema. */
type Keywords = Pick<Shape, "title" | "description" | "wording"> & { id?: string; if?: object; else?: false };

export const documentation = z.registry<Keywords>();

function annotated<T extends Schema>(schema: T, keywords: Keywords): T {
  documentation.add(schema as Schema, { ...documentation.get(schema as Schema), ...keywords });
  return schema;
}

export function worded<T extends Schema>(schema: T, wording: Wording): T {
  return annotated(schema, { wording });
}

/** Gives the schema an entry of its own under the JSON Schema's `definitions`. */
export function defined<T extends Schema>(id: string, description: string, schema: T): T {
  return annotated(schema, { id, description });
}

/** Describes a schema that stands in one place only. */
export function described<T extends Schema>(description: string, schema: T): T {
  return annotated(schema, { description });
}

export function optional<T extends Schema>(description: string, schema: T): z.ZodMiniOptional<T> {
  return described(description, z.optional(schema));
}

/** The object must have at least one of these optional properties. */
export function needsOneOf<T extends z.ZodMiniObject>(keys: readonly string[], object: T): T {
  const hasOne = z.refine<Record<string, unknown>>((value) => keys.some((key) => value[key] !== undefined));
  // ajv's strict mode wants a required property to be named beside `required`.
  const given = (key: string) => ({
    properties: { [key]: { description: `"${key}" is given.` } },
    required: [key],
  });
  return annotated(object.check(hasOne), { if: { anyOf: keys.map(given) }, else: false });
}
