import type { PathPart } from "@weir/conditions";
import {
  ANYTHING,
  asObject,
  combine,
  declared,
  descend,
  expand,
  type JsonType,
  leavesOf,
  ownTypes,
  ownValues,
  type Tree,
} from "./schema-tree.ts";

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
