import type { PathPart } from "@weir/conditions";
import { isObject } from "@weir/rule-schema";

export type JsonType = "string" | "number" | "boolean" | "null" | "array" | "object";

type Keywords = Record<string, unknown>;

/** Schemas joined as `allOf` and `anyOf` join them, with references followed. */
type Tree = { keywords: Keywords } | { every: Tree[] } | { some: Tree[]; sometimes?: boolean };

const ANYTHING: Tree = { keywords: {} };
const MOST_EXPANSIONS = 5000;
const NUMERIC_FORMAT = /int|decimal|double|float|number/i;

/**
 * What a JSON Schema says of the value at one place of an event. Whatever is not understood, such as a reference to
 * another file, allows anything, so that no rule is refused on a guess.
 */
export class Shape {
  readonly #root: unknown;
  readonly #tree: Tree;
  readonly #children = new Map<PathPart, Shape | undefined>();

  static of(schema: unknown): Shape {
    return new Shape(schema, expand(schema, schema));
  }

  private constructor(root: unknown, tree: Tree) {
    this.#root = root;
    this.#tree = tree;
  }

  /** Undefined when the schema lists the properties here, and `part` is none of them. */
  child(part: PathPart): Shape | undefined {
    if (!this.#children.has(part)) {
      const found = descend(this.#tree, (keywords) =>
        declared(keywords, part).map((schema) => expand(schema, this.#root)),
      );
      const tree = found ?? (this.#excludes(part) ? undefined : ANYTHING);
      this.#children.set(part, tree && new Shape(this.#root, tree));
    }
    return this.#children.get(part);
  }

  #excludes(part: PathPart): boolean {
    if (!this.allows("object") && !this.allows("array")) return true;
    if (typeof part === "number") return false;
    const leaves = leavesOf(this.#tree);
    const listed =
      this.names.length > 0 || leaves.some((keywords) => keywords.additionalProperties === false);
    return !this.allows("object") || (listed && !leaves.some((keywords) => "$ref" in keywords));
  }

  get names(): string[] {
    return [
      ...new Set(leavesOf(this.#tree).flatMap((keywords) => Object.keys(asObject(keywords.properties)))),
    ];
  }

  /** The schema says outright that other properties may occur. */
  get isOpen(): boolean {
    return leavesOf(this.#tree).some((keywords) => keywords.additionalProperties === true);
  }

  /** Undefined when any type may occur. */
  get types(): JsonType[] | undefined {
    return combine(this.#tree, ownTypes);
  }

  /** The values of an `enum` or `const`; undefined when any may occur. */
  get values(): unknown[] | undefined {
    return combine(this.#tree, (keywords) =>
      ownTypes(keywords)?.join() === "null" ? [null] : ownValues(keywords),
    );
  }

  allows(type: JsonType): boolean {
    return this.types?.includes(type) ?? true;
  }

  /** Its text may well spell a number, as prices and 64-bit ids do in many APIs. */
  get hintsAtNumericText(): boolean {
    return leavesOf(this.#tree).some(
      ({ pattern, format }) => /\\d|0-9/.test(String(pattern)) || NUMERIC_FORMAT.test(String(format)),
    );
  }
}

function asObject(value: unknown): Keywords {
  return isObject(value) ? value : {};
}

function asArray(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

function expand(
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
function declared(keywords: Keywords, part: PathPart): unknown[] {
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

function descend(tree: Tree, childrenOf: (keywords: Keywords) => Tree[]): Tree | undefined {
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

function leavesOf(tree: Tree): Keywords[] {
  return "keywords" in tree ? [tree.keywords] : ("every" in tree ? tree.every : tree.some).flatMap(leavesOf);
}

/** Intersects over `every` and unites over `some`. Undefined stands for everything. */
function combine<Item>(tree: Tree, read: (keywords: Keywords) => Item[] | undefined): Item[] | undefined {
  if ("keywords" in tree) return read(tree.keywords);
  const sets = ("every" in tree ? tree.every : tree.some).map((member) => combine(member, read));
  const known = sets.filter((set) => set !== undefined);
  if ("some" in tree) return known.length < sets.length ? undefined : [...new Set(known.flat())];
  return known[0]?.filter((item) => known.every((set) => set.includes(item)));
}

function ownValues(keywords: Keywords): unknown[] | undefined {
  if ("const" in keywords) return [keywords.const];
  return Array.isArray(keywords.enum) ? keywords.enum : undefined;
}

function ownTypes(keywords: Keywords): JsonType[] | undefined {
  const named = keywords.type === undefined ? ownValues(keywords)?.map(jsonTypeOf) : [keywords.type].flat();
  return named && [...new Set(named.map((type) => (type === "integer" ? "number" : (type as JsonType))))];
}

export function jsonTypeOf(value: unknown): JsonType {
  if (value === null || value === undefined) return "null";
  if (Array.isArray(value)) return "array";
  const type = typeof value;
  return type === "string" || type === "number" || type === "boolean" ? type : "object";
}
