import type { Expression } from "@weir/conditions";
import type { Diagnostic, RuleDocument } from "@weir/rule-schema";
import type { PlacedStep } from "../pattern-steps.ts";

/** A valid rule, as each lint reads it. */
export interface LintSubject {
  rule: RuleDocument;
  steps: readonly PlacedStep[];
  /** Conditions and `select` values, by their JSON pointer. */
  expressions: ReadonlyMap<string, Expression>;
}

/** A diagnostic that still lacks its rule, and is a warning unless it says otherwise. */
export type Finding = Omit<Diagnostic, "severity" | "rule"> & Partial<Pick<Diagnostic, "severity">>;

/** The place of a finding about a step: one of its properties, or else its name. */
export function atStep({ step, path }: PlacedStep, property?: string): Pick<Finding, "path" | "step" | "at"> {
  if (step.name === undefined)
    return { path: `${path}/${property ?? (step.group ? "group" : "anyOrder")}`, at: "key" };
  return property
    ? { path: `${path}/${property}`, at: "key", step: step.name }
    : { path: `${path}/name`, step: step.name };
}

/** The name of the step in which a pointer lies. */
export function stepAt(path: string, { steps }: LintSubject): string | undefined {
  return steps.findLast((placed) => path.startsWith(`${placed.path}/`))?.step.name;
}

export function describeStep({ step }: PlacedStep): string {
  return step.name === undefined ? "this group" : `step ${JSON.stringify(step.name)}`;
}
