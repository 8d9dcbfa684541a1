import { pointer } from "./diagnostic.ts";
import type { Condition } from "./document/condition.ts";
import { isObject } from "./json.ts";
import { allSteps, nameOf, namesOf, type PlacedStep } from "./steps.ts";

/** A place in a rule where a condition, or a `select` expression, stands. */
export interface ConditionSite {
  path: string;
  /** Text that is not empty, or an object. In a faulty document the object may be no valid tree. */
  source: Condition;
  role: "where" | "until" | "filter" | "having" | "select";
  step?: string;
  /** The steps whose events it may read. */
  readonly readable: ReadonlySet<string>;
}

/** A step reads what came before, itself and its members. The members of an anyOrder read each other. */
function readableCount(steps: readonly PlacedStep[], index: number): number {
  const { path } = steps[index] as PlacedStep;
  const depth = path.at(-2) === "anyOrder" ? path.length - 2 : path.length;
  let end = index + 1;
  // Members follow their group, with longer paths.
  while ((steps[end]?.path.length ?? 0) > depth) end++;
  return end;
}

/** A class, because an object literal with a getter is many times slower to make. */
class Site implements ConditionSite {
  declare step?: string;
  readonly path: string;
  readonly source: Condition;
  readonly role: ConditionSite["role"];
  readonly #steps: readonly PlacedStep[];
  readonly #owner: number | undefined;
  #readable: ReadonlySet<string> | undefined;

  /** `owner` is the index of the step that holds the site. */
  constructor(
    path: string,
    source: Condition,
    role: Site["role"],
    steps: readonly PlacedStep[],
    owner?: number,
  ) {
    this.path = path;
    this.source = source;
    this.role = role;
    this.#steps = steps;
    this.#owner = owner;
    const step = owner === undefined ? undefined : nameOf(steps[owner]?.step);
    if (step !== undefined) this.step = step;
  }

  /** On demand, since most conditions read no step, and a set for each is quadratic. */
  get readable(): ReadonlySet<string> {
    if (this.#readable) return this.#readable;
    const steps = this.#steps;
    const end = this.#owner === undefined ? steps.length : readableCount(steps, this.#owner);
    this.#readable = new Set(this.role === "filter" ? [] : namesOf(steps.slice(0, end)));
    return this.#readable;
  }
}

function isCondition(source: unknown): source is Condition {
  return typeof source === "string" ? source !== "" : isObject(source);
}

/** Every condition and `select` expression of a rule, faulty or not. Values of the wrong type are left out. */
export function conditionSites(document: unknown): ConditionSite[] {
  if (!isObject(document)) return [];
  const { filter, having, select } = document;
  const steps = allSteps(document);
  const sites: ConditionSite[] = [];
  if (isCondition(filter)) sites.push(new Site("/filter", filter, "filter", steps));
  steps.forEach(({ step: { where, until }, path }, index) => {
    if (isCondition(where)) sites.push(new Site(`${pointer(...path)}/where`, where, "where", steps, index));
    if (isCondition(until)) sites.push(new Site(`${pointer(...path)}/until`, until, "until", steps, index));
  });
  if (isCondition(having)) sites.push(new Site("/having", having, "having", steps));
  if (!isObject(select)) return sites;
  for (const name of Object.keys(select)) {
    const source = select[name];
    if (typeof source === "string" && source !== "")
      sites.push(new Site(pointer("select", name), source, "select", steps));
  }
  return sites;
}
