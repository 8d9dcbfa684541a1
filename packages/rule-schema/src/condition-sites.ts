import { type Path, pointer } from "./diagnostic.ts";
import type { Condition } from "./document/condition.ts";
import { isObject } from "./json.ts";
import { allSteps, nameOf, type PlacedStep } from "./steps.ts";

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

/** Every condition and `select` expression of a rule, faulty or not. Values of the wrong type are left out. */
export function conditionSites(document: unknown): ConditionSite[] {
  if (!isObject(document)) return [];
  const steps = allSteps(document);
  const sites: ConditionSite[] = [];

  const add = (
    source: unknown,
    path: Path,
    role: ConditionSite["role"],
    count: () => number,
    step?: string,
  ) => {
    if (typeof source === "string" ? source === "" : role === "select" || !isObject(source)) return;
    let readable: ReadonlySet<string> | undefined;
    sites.push({
      path: pointer(...path),
      source: source as Condition,
      role,
      ...(step === undefined ? undefined : { step }),
      // On demand, since most conditions read no step, and a set for each is quadratic.
      get readable() {
        readable ??= new Set(steps.slice(0, count()).flatMap((placed) => nameOf(placed.step) ?? []));
        return readable;
      },
    });
  };

  const all = () => steps.length;
  add(document.filter, ["filter"], "filter", () => 0);
  steps.forEach(({ step, path }, index) => {
    for (const role of ["where", "until"] as const) {
      if (step[role] !== undefined)
        add(step[role], [...path, role], role, () => readableCount(steps, index), nameOf(step));
    }
  });
  add(document.having, ["having"], "having", all);
  if (isObject(document.select)) {
    for (const [name, source] of Object.entries(document.select))
      add(source, ["select", name], "select", all);
  }
  return sites;
}
