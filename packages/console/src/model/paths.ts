import { isObject } from "@weir/rule-schema";

export type Path = readonly (string | number)[];

export const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

export function valueAt(root: unknown, path: Path): unknown {
  let value = root;
  for (const part of path) {
    if (typeof value !== "object" || value === null || !Object.hasOwn(value, part)) return undefined;
    value = (value as Record<string, unknown>)[part];
  }
  return value;
}

/** A copy with `value` at `path`, sharing all else. `undefined` removes the property or item. */
export function withValue(root: unknown, [part, ...rest]: Path, value: unknown): unknown {
  if (part === undefined) return value;
  const inner = withValue(valueAt(root, [part]), rest, value);
  if (typeof part === "number") {
    const items = Array.isArray(root) ? root : [];
    return inner === undefined ? items.toSpliced(part, 1) : items.toSpliced(part, 1, inner);
  }
  return patched(root, { [part]: inner });
}

/** Sets several properties of an object, and removes those that are `undefined`. */
export function patched(object: unknown, changes: object): Record<string, unknown> {
  const entries = Object.entries({ ...(isObject(object) ? object : {}), ...changes });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

export function pathOfPointer(root: unknown, pointer: string): Path {
  const path: (string | number)[] = [];
  for (const part of pointer.split("/").slice(1)) {
    path.push(
      Array.isArray(valueAt(root, path)) ? Number(part) : part.replaceAll("~1", "/").replaceAll("~0", "~"),
    );
  }
  return path;
}

/** The first of `wanted`, `wanted-2`, `wanted-3`, … that is not taken. */
export function freeName(wanted: string, taken: Iterable<string>, separator = "-"): string {
  const names = new Set(taken);
  let name = wanted;
  for (let number = 2; names.has(name); number++) name = `${wanted}${separator}${number}`;
  return name;
}
