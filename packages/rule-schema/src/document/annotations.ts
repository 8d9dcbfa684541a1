/**
 * What the zod schemas say besides their types: descriptions for the JSON Schema, and wording for
 * diagnostics. Both stand in registries of our own, so that a host's zod is left as it was.
 */
import * as z from "zod/mini";
import type { DiagnosticCode } from "../codes.ts";
import type { JsonObject } from "../json.ts";

export type Schema = z.core.$ZodType;

export interface Fault {
  code: DiagnosticCode;
  message: string;
  fix: string;
}

export interface Wording {
  /** Completes `"times" must be …`. */
  expected: string;
  /** Of an object: completes `… has no property "x"`. */
  noun?: string;
  /** A valid value, as JSON. */
  example?: string;
  code?: DiagnosticCode;
  /** A better fix than the example, for a value that shows what its author meant. */
  fix?: (value: unknown) => string | undefined;
  /** Of a union with several objects: the one that the author meant, or why it is none. */
  choose?: (value: JsonObject) => Schema | Fault | undefined;
  /** Of an object: why a property that exists elsewhere cannot stand here. */
  misplaced?: (key: string) => Fault | undefined;
  /** Of an object or enum: other tools' words for its own, too different to be found by spelling. */
  synonyms?: Readonly<Record<string, string>>;
}

export const documentation = z.registry<{ id?: string; title?: string; description?: string }>();
export const wordings = new WeakMap<Schema, Wording>();

export function worded<T extends Schema>(schema: T, wording: Wording): T {
  wordings.set(schema, wording);
  return schema;
}

/** Gives the schema an entry of its own under the JSON Schema's `definitions`. */
export function defined<T extends Schema>(id: string, description: string, schema: T): T {
  documentation.add(schema, { id, description });
  return schema;
}

/** Describes a schema that stands in one place only. */
export function described<T extends Schema>(description: string, schema: T): T {
  documentation.add(schema, { description });
  return schema;
}

export function optional<T extends Schema>(description: string, schema: T): z.ZodMiniOptional<T> {
  return described(description, z.optional(schema));
}
