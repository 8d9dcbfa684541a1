import { type FieldType, isObject } from "@weir/rule-schema";

const MOST_EVENTS = 2000;
const MOST_FIELDS = 300;
const MOST_VALUES = 20;
const DEEPEST = 4;

export interface SeenField {
  name: string;
  type: FieldType;
  /** A few of its texts. */
  values: string[];
  /** Its name is one property, even if it holds a dot. */
  isFlat?: true;
}

function typeOf(value: unknown): FieldType {
  if (typeof value === "number") return "number";
  if (typeof value === "boolean") return "boolean";
  return /^\d{4}-\d\d-\d\d([T ]\d\d:|$)/.test(String(value)) ? "date" : "string";
}

/** The fields to suggest, from events spread over the whole list. */
export function seeFields(events: readonly object[]): SeenField[] {
  const fields = new Map<string, SeenField>();
  function see(event: object, prefix: string, depth: number): void {
    for (const [key, value] of Object.entries(event)) {
      const name = prefix + key;
      if (isObject(value) && depth < DEEPEST) see(value, `${name}.`, depth + 1);
      if (value === null || isObject(value)) continue;
      if (!fields.has(name) && fields.size < MOST_FIELDS)
        fields.set(name, {
          name,
          type: typeOf(value),
          values: [],
          ...(depth === 1 && /[.[]/.test(key) && { isFlat: true }),
        });
      const field = fields.get(name);
      if (field?.type !== "string" || typeof value !== "string" || value.length > 80) continue;
      if (field.values.length < MOST_VALUES && !field.values.includes(value)) field.values.push(value);
    }
  }
  const stride = Math.max(1, events.length / MOST_EVENTS);
  for (let at = 0; at < events.length; at += stride) see(events[Math.floor(at)] as object, "", 1);
  return [...fields.values()];
}

export function joinFields(...lists: (readonly SeenField[] | undefined)[]): SeenField[] {
  const fields = new Map<string, SeenField>();
  for (const field of lists.flatMap((list) => list ?? [])) {
    const known = fields.get(field.name) ?? field;
    fields.set(field.name, { ...known, values: [...new Set([...known.values, ...field.values])] });
  }
  return [...fields.values()];
}
