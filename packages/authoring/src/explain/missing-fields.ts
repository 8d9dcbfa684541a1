import { type Expression, fieldsRead, type PathPart, parsePlainPath, readPath } from "@weir/conditions";
import {
  isObject,
  nearest,
  type RuleDocument,
  readKey,
  readPatternTree,
  readWindows,
} from "@weir/rule-schema";
import type { RuleExplanation } from "./explanation.ts";

const MOST_NAMES = 1000;

interface Wanted {
  /** The ways to reach it: a plain path is tried as one literal name first. */
  paths: PathPart[][];
  /** The names that events had in its place. */
  neighbours: Set<string>;
}

/** Watches for the fields that a rule reads, until some event has had each of them. */
export class MissingFields {
  readonly #wanted = new Map<string, Wanted>();
  #sawEvent = false;

  constructor(rule: RuleDocument, expressions: ReadonlyMap<string, Expression>) {
    const want = (name: string, path: PathPart[]) =>
      this.#wanted.set(name, { paths: [[name], path], neighbours: new Set() });
    for (const expression of expressions.values()) {
      for (const { path, literalName } of fieldsRead(expression)) want(literalName ?? path.join("."), path);
    }
    const keys = [readKey(rule), ...readWindows(rule).map(({ key }) => key)].flatMap(({ parts }) => parts);
    const names = keys.filter(({ kind }) => kind === "field").map(({ text }) => text);
    if (readPatternTree(rule).steps.some(({ subtype }) => subtype !== undefined))
      names.push(rule.typeField ?? "type");
    for (const name of names) want(name, parsePlainPath(name));
  }

  see(event: object): void {
    this.#sawEvent = true;
    for (const [name, { paths, neighbours }] of this.#wanted) {
      if (paths.some((path) => (readPath(event, path) ?? null) !== null)) this.#wanted.delete(name);
      if (neighbours.size >= MOST_NAMES) continue;
      for (const path of paths) {
        const above = path.slice(0, -1);
        const parent = readPath(event, above);
        if (isObject(parent))
          for (const other of Object.keys(parent)) neighbours.add([...above, other].join("."));
      }
    }
  }

  list(): RuleExplanation["missingFields"] {
    if (!this.#sawEvent) return [];
    return [...this.#wanted].map(([field, { neighbours }]) => ({
      field,
      nearest: nearest(
        field,
        [...neighbours].filter((other) => other !== field),
      ),
    }));
  }
}
