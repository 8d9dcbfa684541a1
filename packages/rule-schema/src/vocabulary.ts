/** The format's words that programs need too. They stand apart from the zod schemas, which no program loads. */

/** In characters (code points). */
export const MAX_ID_LENGTH = 200;

export const FIELD_TYPES = ["string", "enum", "number", "boolean", "date"] as const;

// biome-ignore format: one family a line
export const OPERATIONS = [
  "==", "!=", "in", "not in",
  "<", "<=", ">", ">=", "range",
  "contains", "startsWith", "endsWith", "matches",
  "exists",
] as const;

export const GROUP_TYPES = ["and", "or", "not"] as const;

export type FieldType = (typeof FIELD_TYPES)[number];
export type Operation = (typeof OPERATIONS)[number];
