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
  /** Stands in for `expected` where the value is not even of the right JSON type. */
  ofOtherType?: string;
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
  /** Of an object: it must have at least one of these optional properties. */
  needs?: readonly string[];
  /** Of an object or enum: other tools' words for its own, too different to be found by spelling. */
  synonyms?: Readonly<Record<string, string>>;
}

/** What is added to a schema's entry in the JSON Schema. */
interface Keywords {
  id?: string;
  title?: string;
  description?: string;
  if?: object;
  else?: false;
  minItems?: number;
}

export const documentation = z.registry<Keywords>();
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

/** Of an object that is already worded and described. */
export function needsOneOf(schema: Schema, keys: readonly string[]): void {
  (wordings.get(schema) as Wording).needs = keys;
  // ajv's strict mode wants a required property to be named beside `required`.
  const named = (key: string) => ({
    properties: { [key]: { description: `"${key}" is given.` } },
    required: [key],
  });
  documentation.add(schema, { ...documentation.get(schema), if: { anyOf: keys.map(named) }, else: false });
}
