/**
 * Holds a document to its limits before anything else walks it. This walk stops at the first limit passed,
 * so its time and its depth are bounded by the limits and not by the document.
 */
import type { DiagnosticCode } from "../codes.ts";
import { documentKind } from "../document-kind.ts";
import type { RuleLimits } from "../limits.ts";
import { COMPOSITE_KINDS } from "../pattern-tree.ts";
import type { Report } from "./report.ts";

/** A `holder` is a window or `suppress`, which holds a condition as a step does. */
type Role =
  "rule" | "windows" | "holder" | "items" | "steps" | "step" | "condition" | "detail" | "members" | "data";

const ROLES_IN_RULE = new Map<unknown, Role>([
  ["filter", "condition"],
  ["having", "condition"],
  ["condition", "condition"],
  ["windows", "windows"],
  ["suppress", "holder"],
]);

/** Anything that is not where the format nests is data, so that a faulty document is bounded too. */
function roleOf(parent: Role, key: string | number, child: object): Role {
  if (Array.isArray(child)) {
    if (parent === "rule") return key === "pattern" ? "steps" : key === "list" ? "items" : "data";
    if (parent === "step") return COMPOSITE_KINDS.some((kind) => kind === key) ? "steps" : "data";
    return (parent === "condition" || parent === "detail") && key === "expressions" ? "members" : "data";
  }
  if (parent === "steps") return "step";
  if (parent === "members") return "condition";
  if (parent === "rule") return ROLES_IN_RULE.get(key) ?? "data";
  if (parent === "windows") return "holder";
  if (parent === "step" || parent === "holder")
    return key === "where" || key === "until" ? "condition" : "data";
  return parent === "condition" && key === "detail" ? "detail" : "data";
}

class Measurement {
  readonly #limits: RuleLimits;
  readonly #report: Report;
  readonly #path: (string | number)[] = [];
  readonly #open: object[] = [];
  readonly #isList: boolean;
  readonly #mostCharacters: number;
  #size = 0;
  #steps = 0;

  constructor(limits: RuleLimits, report: Report, isList: boolean) {
    this.#isList = isList;
    this.#mostCharacters = isList ? limits.listSize : limits.ruleSize;
    this.#limits = limits;
    this.#report = report;
  }

  /** `depth` counts groups in steps, levels of the tree in a condition, and all nesting in data. */
  fits(value: object, role: Role, depth: number): boolean {
    this.#open.push(value);
    if (!this.#withinCounts(value, role, depth)) return false;
    const keys = Array.isArray(value) ? undefined : Object.keys(value);
    const count = (keys ?? (value as unknown[])).length;
    for (let index = 0; index < count; index++) {
      const key = keys ? (keys[index] as string) : index;
      const child = (value as Record<string | number, unknown>)[key];
      this.#size += (typeof key === "string" ? key.length + 4 : 1) + sizeOf(child);
      if (this.#size > this.#mostCharacters) {
        this.#path.push(key);
        if (this.#isList)
          return this.#refuse(
            "list-too-large",
            "listSize",
            "The list has more than N characters.",
            "Split it",
            0,
          );
        const fix = "Split it into several rules, shorten its tests";
        return this.#refuse("rule-too-large", "ruleSize", "The rule has more than N characters.", fix, 0);
      }
      if (typeof child === "string" || typeof child === "number") continue;
      this.#path.push(key);
      if (!this.#childFits(child, role, key, depth)) return false;
      this.#path.pop();
    }
    this.#open.pop();
    return true;
  }

  #childFits(child: unknown, parent: Role, key: string | number, depth: number): boolean {
    if (typeof child === "function" || typeof child === "symbol" || typeof child === "bigint") {
      const fix =
        typeof child === "function"
          ? 'Write an expression. It can call functions that are given to the engine as "functions".'
          : "Write text or a number.";
      this.#report.value("not-json", this.#path, `A rule is JSON, and cannot hold a ${typeof child}.`, fix);
      return false;
    }
    if (typeof child !== "object" || child === null) return true;
    const role = roleOf(parent, key, child);
    if (role === "data") return this.fits(child, role, parent === "data" ? depth + 1 : 1);
    if (role === "condition" && parent !== "members") return this.fits(child, role, 0);
    // An anyOrder holds no groups, so it counts as a level only where a faulty document nests it in itself.
    const nests =
      role === "members" ||
      key === "group" ||
      key === "anyOf" ||
      (key === "anyOrder" && this.#path.at(-3) === key);
    return this.fits(child, role, nests ? depth + 1 : depth);
  }

  #withinCounts(value: object, role: Role, depth: number): boolean {
    const { steps, anyOrderSteps, groupDepth, conditionDepth, dataDepth } = this.#limits;
    if (role === "step" && ++this.#steps > steps) {
      const fix = 'Repeat steps with "times", split the rule with "from"';
      return this.#refuse("too-many-steps", "steps", "The pattern has more than N steps.", fix, 1);
    }
    if (role === "steps" && this.#path.at(-1) === "anyOrder" && (value as unknown[]).length > anyOrderSteps) {
      const fix = "Count with a loop and countDistinct";
      return this.#refuse("too-many-steps", "anyOrderSteps", "The anyOrder has more than N steps.", fix);
    }
    if (role === "items" && (value as unknown[]).length > this.#limits.listItems)
      return this.#refuse("list-too-large", "listItems", "The list has more than N items.", "Split it");
    if (role === "windows" && Object.keys(value).length > this.#limits.windows)
      return this.#refuse("too-many-windows", "windows", "The rule has more than N windows.", "Split it");
    if (role === "steps" && depth > groupDepth) return this.#tooDeep("groupDepth", "Groups are", 2);
    if (role === "members" && depth > conditionDepth) {
      const root = this.#path.findIndex((key) => key === "detail" || key === "expressions");
      return this.#tooDeep("conditionDepth", "The condition is", root);
    }
    return role === "data" && depth > dataDepth
      ? this.#tooDeep("dataDepth", "The value is", 1 - depth)
      : true;
  }

  #tooDeep(limit: keyof RuleLimits, subject: string, pathLength: number): false {
    const message = `${subject} nested more than N levels deep.`;
    return this.#refuse("nested-too-deeply", limit, message, "Flatten it", pathLength || undefined);
  }

  /** A circular document passes some limit, so that is the only time to look for a circle. */
  #refuse(
    code: DiagnosticCode,
    limit: keyof RuleLimits,
    message: string,
    fix: string,
    pathLength?: number,
  ): false {
    const seen = new Set<object>();
    const circle = this.#open.findIndex((value) => seen.size === seen.add(value).size);
    if (circle >= 0) {
      const path = this.#path.slice(0, circle);
      this.#report.value(
        "not-json",
        path,
        "This value refers back to one that contains it.",
        "Remove the circular reference.",
      );
    } else {
      const stated = message.replace(" N ", ` ${this.#limits[limit]} `);
      this.#report.value(
        code,
        this.#path.slice(0, pathLength),
        stated,
        `${fix}, or raise the limit "${limit}".`,
      );
    }
    return false;
  }
}

/** Escapes are not counted. */
function sizeOf(value: unknown): number {
  if (typeof value === "string") return value.length + 2;
  return typeof value === "number" || typeof value === "boolean" ? String(value).length : 2;
}

/** Returns whether the document is safe to walk. */
export function checkExtent(document: unknown, limits: RuleLimits, report: Report): boolean {
  if (typeof document !== "object" || document === null) return true;
  const measurement = new Measurement(limits, report, documentKind(document) === "list");
  return measurement.fits(document, Array.isArray(document) ? "data" : "rule", 0);
}
