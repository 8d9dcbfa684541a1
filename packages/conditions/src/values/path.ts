import type { PathPart } from "../expression.ts";
import { ownFieldReader, readPart } from "./own-field.ts";

export interface FieldPath {
  path: PathPart[];
  /** Tried as one name before `path`. */
  literalName?: string;
}

const PLAIN_PART = /(?:^|\.)([^.[\]]+)|\[(0|[1-9]\d{0,14})\]/gy;

/** Splits `user.address.city` or `items[0].sku`. Text of any other form is one name. */
export function parsePlainPath(text: string): PathPart[] {
  if (text.startsWith(".") || text.startsWith("[")) return [text];
  const body = text.startsWith("$.") ? text.slice(2) : text;
  const path: PathPart[] = [];
  let end = 0;
  for (const [whole, name, index] of body.matchAll(PLAIN_PART)) {
    path.push(name ?? Number(index));
    end += whole.length;
  }
  return end === body.length && path.length > 0 ? path : [text];
}

export function plainField(text: string): FieldPath {
  const path = parsePlainPath(text);
  return path.length === 1 && path[0] === text ? { path } : { path, literalName: text };
}

/** Undefined where any part is missing. */
export function readPath(value: unknown, path: readonly PathPart[]): unknown {
  let found = value;
  for (let index = 0; index < path.length; index++) found = readPart(found, path[index] as PathPart);
  return found;
}

/** The runtime's one copy of a text, which it looks up and compares by address. */
export function intern(text: string): string {
  return Object.keys({ [text]: true })[0] as string;
}

export function pathReader(path: readonly PathPart[]): (value: unknown) => unknown {
  const parts = path.map((part) => (typeof part === "string" ? intern(part) : part));
  const [first, second] = parts;
  if (first === undefined) return (value) => value;
  if (second === undefined && typeof first === "string") return ownFieldReader(first);
  if (second === undefined) return (value) => readPart(value, first);
  if (parts.length === 2) return (value) => readPart(readPart(value, first), second);
  return (value) => readPath(value, parts);
}

export function fieldReader({ path, literalName }: FieldPath): (event: unknown) => unknown {
  const read = pathReader(path);
  if (literalName === undefined) return read;
  const name = intern(literalName);
  return (event) => {
    const whole = readPart(event, name);
    return whole === undefined ? read(event) : (whole ?? read(event) ?? null);
  };
}

/** Reads a `keyBy` or time field: as one literal name first, then as a path. */
export function plainPathReader(text: string): (event: unknown) => unknown {
  return fieldReader(plainField(text));
}
