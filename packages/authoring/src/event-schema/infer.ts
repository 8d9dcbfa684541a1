import { isObject } from "@weir/rule-schema";
import { type JsonType, jsonTypeOf } from "./schema-tree.ts";

export interface InferOptions {
  /** `false` lists no `enum`, however few values a text field had. */
  enums?: boolean;
}

const MOST_ENUM_VALUES = 20;
const LONGEST_ENUM_VALUE = 64;
/** An enum is claimed only when its values were each seen this often, on average. */
const SIGHTINGS_PER_VALUE = 10;
/** An object with more names than this is a map from data to values. */
const MOST_PROPERTIES = 2000;
const MOST_PLACES = 100_000;
const MOST_DEPTH = 64;

/** What was seen at one place of the events. */
class Sightings {
  count = 0;
  objects = 0;
  readonly types = new Set<JsonType>();
  /** Each becomes undefined once it has grown too large. */
  texts: Map<string, number> | undefined = new Map();
  properties: Map<string, Sightings> | undefined = new Map();
  items: Sightings | undefined;
}

/** Takes events one by one, in bounded memory, and gives a JSON Schema that all of them satisfy. */
export class SchemaInference {
  readonly #root = new Sightings();
  #places = 0;

  get events(): number {
    return this.#root.count;
  }

  add(event: unknown): void {
    this.#see(this.#root, event, 0);
  }

  schema(options: InferOptions = {}): Record<string, unknown> {
    return { $schema: "http://json-schema.org/draft-07/schema#", ...describe(this.#root, options) };
  }

  #see(seen: Sightings, value: unknown, depth: number): void {
    seen.count++;
    seen.types.add(jsonTypeOf(value));
    if (typeof value === "string") {
      seen.texts?.set(value, (seen.texts.get(value) ?? 0) + 1);
      if ((seen.texts?.size ?? 0) > MOST_ENUM_VALUES || value.length > LONGEST_ENUM_VALUE)
        seen.texts = undefined;
    } else if (depth >= MOST_DEPTH) {
      seen.properties = undefined;
    } else if (Array.isArray(value)) {
      for (const item of value) {
        seen.items ??= new Sightings();
        this.#see(seen.items, item, depth + 1);
      }
    } else if (isObject(value)) {
      seen.objects++;
      for (const name of Object.keys(value)) {
        const property = value[name] === undefined ? undefined : this.#property(seen, name);
        if (property) this.#see(property, value[name], depth + 1);
      }
    }
  }

  #property(seen: Sightings, name: string): Sightings | undefined {
    if (seen.properties && !seen.properties.has(name)) {
      const isFull = seen.properties.size >= MOST_PROPERTIES || this.#places++ >= MOST_PLACES;
      if (isFull) seen.properties = undefined;
      else seen.properties.set(name, new Sightings());
    }
    return seen.properties?.get(name);
  }
}

export function inferEventSchema(events: Iterable<unknown>, options?: InferOptions): Record<string, unknown> {
  const inference = new SchemaInference();
  for (const event of events) inference.add(event);
  return inference.schema(options);
}

function describe(seen: Sightings, options: InferOptions): Record<string, unknown> {
  const types = [...seen.types].sort();
  if (types.every((type) => type === "null")) return {};
  const schema: Record<string, unknown> = { type: types.length === 1 ? types[0] : types };

  const isText = types.every((type) => type === "string" || type === "null");
  if (isText && options.enums !== false && seen.texts && looksClosed([...seen.texts.values()])) {
    schema.enum = [...[...seen.texts.keys()].sort(), ...(seen.types.has("null") ? [null] : [])];
  }
  if (seen.items) schema.items = describe(seen.items, options);
  const properties = [...(seen.properties ?? [])];
  if (properties.length > 0) {
    schema.properties = Object.fromEntries(
      properties.map(([name, value]) => [name, describe(value, options)]),
    );
    const required = properties.filter(([, value]) => value.count === seen.objects).map(([name]) => name);
    if (required.length > 0) schema.required = required;
  }
  return schema;
}

/** A value that was seen only once hints at more that the sample missed. */
function looksClosed(counts: readonly number[]): boolean {
  const total = counts.reduce((sum, count) => sum + count, 0);
  return counts.length > 1 && total >= SIGHTINGS_PER_VALUE * counts.length && !counts.includes(1);
}
