import type { PathPart } from "@weir/conditions";
import { isObject } from "@weir/rule-schema";

export type JsonType = "string" | "number" | "boolean" | "null" | "array" | "object";

type Keywords = Record<string, unknown>;

/** Schemas joined as `allOf` and `anyOf` join them, with references followed. */
export type Tree = { keywords: Keywords } | { every: Tree[] } | { some: Tree[]; sometimes?: boolean };

export const ANYTHING: Tree = { keywords: {} };
const MOST_EXPANSIONS = 5000;

export function asObject(value: unknown): Keywords {
  return isObject(value) ? value : {};
}

function asArray(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

export function expand(
  schema: unknown,
  root: unknown,
  budget = { left: MOST_EXPANSIONS },
  open: unknown[] = [],
): Tree {
  if (open.includes(schema) || open.length > 100 || budget.left-- < 0) return { keywords: { $ref: "" } };
  const inner = (member: unknown) => expand(member, root, budget, [...open, schema]);
  const { $ref, ...keywords } = asObject(schema);
  const every: Tree[] = [{ keywords }, ...asArray(keywords.allOf).map(inner)];
  if (typeof $ref === "string") {
    const target = follow($ref, root);
    every.push(target === undefined ? { keywords: { $ref } } : inner(target));
  }
  for (const branches of [keywords.anyOf, keywords.oneOf]) {
    if (Array.isArray(branches)) every.push({ some: branches.map(inner) });
  }
  // These apply to some events only: they add names, and must narrow no type or enum.
  const conditional = [keywords.then, keywords.else, ...Object.values(asObject(keywords.dependentSchemas))];
  const sometimes = conditional.filter((member) => member !== undefined).map(inner);
  if (sometimes.length > 0) every.push({ some: [ANYTHING, ...sometimes] });
  return { every };
}

function follow(reference: string, root: unknown): unknown {
  if (!/^#(\/|$)/.test(reference)) return undefined;
  try {
    const parts = decodeURIComponent(reference).split("/").slice(1);
    return parts.reduce(
      (schema, part) => own(schema, part.replaceAll("~1", "/").replaceAll("~0", "~")),
      root,
    );
  } catch {
    return undefined;
  }
}

function own(object: unknown, name: string): unknown {
  return Object.hasOwn(Object(object), name) ? (object as Keywords)[name] : undefined;
}

/** The schemas that one set of keywords gives to a property or an element. */
export function declared(keywords: Keywords, part: PathPart): unknown[] {
  const { items, prefixItems, properties, patternProperties, additionalProperties } = keywords;
  if (typeof part === "number" && (items ?? prefixItems) !== undefined) {
    // Tuples are left alone: `any` and `all` look at every element through element 0.
    return [prefixItems || Array.isArray(items) ? {} : items];
  }
  const name = String(part);
  const byPattern = Object.entries(asObject(patternProperties)).filter(([pattern]) => matches(pattern, name));
  const found = [own(properties, name), ...byPattern.map(([, schema]) => schema)].filter(
    (schema) => schema !== undefined,
  );
  if (found.length > 0) return found;
  if (typeof additionalProperties === "object") return [additionalProperties];
  return asArray(keywords.required).includes(name) ? [{}] : [];
}

function matches(pattern: string, name: string): boolean {
  try {
    return new RegExp(pattern, "u").test(name);
  } catch {
    return true;
  }
}

export function descend(tree: Tree, childrenOf: (keywords: Keywords) => Tree[]): Tree | undefined {
  if ("keywords" in tree) {
    const every = childrenOf(tree.keywords);
    return every.length > 0 ? { every } : undefined;
  }
  const members = "every" in tree ? tree.every : tree.some;
  const found = members.flatMap((member) => descend(member, childrenOf) ?? []);
  if (found.length === 0) return undefined;
  const firm = found.filter((member) => !("sometimes" in member && member.sometimes));
  if ("some" in tree) return { some: found, sometimes: firm.length < members.length };
  // What only some branches say must not narrow what holds for all events.
  return firm.length > 0 ? { every: firm } : { some: found, sometimes: true };
}

export function leavesOf(tree: Tree): Keywords[] {
  return "keywords" in tree ? [tree.keywords] : ("every" in tree ? tree.every : tree.some).flatMap(leavesOf);
}

/** Intersects over `every` and unites over `some`. Undefined stands for everything. */
export function combine<Item>(
  tree: Tree,
  read: (keywords: Keywords) => Item[] | undefined,
): Item[] | undefined {
  if ("keywords" in tree) return read(tree.keywords);
  const sets = ("every" in tree ? tree.every : tree.some).map((member) => combine(member, read));
  const known = sets.filter((set) => set !== undefined);
  if ("some" in tree) return known.length < sets.length ? undefined : [...new Set(known.flat())];
  return known[0]?.filter((item) => known.every((set) => set.includes(item)));
}

export function ownValues(keywords: Keywords): unknown[] | undefined {
  if ("const" in keywords) return [keywords.const];
  return Array.isArray(keywords.enum) ? keywords.enum : undefined;
}

export function ownTypes(keywords: Keywords): JsonType[] | undefined {
  const named = keywords.type === undefined ? ownValues(keywords)?.map(jsonTypeOf) : [keywords.type].flat();
  return named && [...new Set(named.map((type) => (type === "integer" ? "number" : (type as JsonType))))];
}

export function jsonTypeOf(value: unknown): JsonType {
  if (value === null || value === undefined) return "null";
  if (Array.isArray(value)) return "array";
  const type = typeof value;
  return type === "string" || type === "number" || type === "boolean" ? type : "object";
}
