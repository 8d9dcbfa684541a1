/**
 * Reads one name of own data. A runtime makes a property read fast by remembering, for each place
 * in the source, the one name and shape that it has seen; closures made at one place share that memory, and
 * are several times slower once two names have passed through. Generated code would give each name a place
 * of its own, but rules never become code. So the same read is written out a dozen times, and the first
 * names that a process meets get one each. For a plain object, the runtime then folds the tests away.
 */

import type { PathPart } from "../expression.ts";

type Reader = (value: unknown) => unknown;

/** One step into own data: never a prototype's, a method, or the `length` of an array. */
export function readPart(value: unknown, part: PathPart): unknown {
  if (!isObject(value) || !Object.hasOwn(value, part)) return undefined;
  return part === "length" && Array.isArray(value) ? undefined : data(value[part]);
}

const ROOT = Object.prototype;
const isObject = (value: unknown): value is Record<PathPart, unknown> =>
  typeof value === "object" && value !== null;
const isPlain = (value: object): boolean => Object.getPrototypeOf(value) === ROOT;
const data = (found: unknown): unknown => (typeof found === "function" ? undefined : found);

// biome-ignore format: a line for each place
const unusedPlaces: ((name: string) => Reader)[] = [
  (name) => (it) => isObject(it) && name in it && isPlain(it) && !(name in ROOT) ? data(it[name]) : readPart(it, name),
  (name) => (it) => isObject(it) && name in it && isPlain(it) && !(name in ROOT) ? data(it[name]) : readPart(it, name),
  (name) => (it) => isObject(it) && name in it && isPlain(it) && !(name in ROOT) ? data(it[name]) : readPart(it, name),
  (name) => (it) => isObject(it) && name in it && isPlain(it) && !(name in ROOT) ? data(it[name]) : readPart(it, name),
  (name) => (it) => isObject(it) && name in it && isPlain(it) && !(name in ROOT) ? data(it[name]) : readPart(it, name),
  (name) => (it) => isObject(it) && name in it && isPlain(it) && !(name in ROOT) ? data(it[name]) : readPart(it, name),
  (name) => (it) => isObject(it) && name in it && isPlain(it) && !(name in ROOT) ? data(it[name]) : readPart(it, name),
  (name) => (it) => isObject(it) && name in it && isPlain(it) && !(name in ROOT) ? data(it[name]) : readPart(it, name),
  (name) => (it) => isObject(it) && name in it && isPlain(it) && !(name in ROOT) ? data(it[name]) : readPart(it, name),
  (name) => (it) => isObject(it) && name in it && isPlain(it) && !(name in ROOT) ? data(it[name]) : readPart(it, name),
  (name) => (it) => isObject(it) && name in it && isPlain(it) && !(name in ROOT) ? data(it[name]) : readPart(it, name),
  (name) => (it) => isObject(it) && name in it && isPlain(it) && !(name in ROOT) ? data(it[name]) : readPart(it, name),
];

const readers = new Map<string, Reader>();

/** As `readPart` with one name, which must be interned. */
export function ownFieldReader(name: string): Reader {
  const reader = readers.get(name) ?? unusedPlaces.pop()?.(name);
  if (reader === undefined) return (value) => readPart(value, name);
  readers.set(name, reader);
  return reader;
}
