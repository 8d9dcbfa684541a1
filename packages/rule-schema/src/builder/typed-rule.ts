import type { RuleDocument } from "../document/rule.ts";

/** A rule whose step names the compiler knows. It is plain JSON: `~steps` exists only in the type. */
export interface TypedRule<Step extends string> extends RuleDocument {
  readonly "~steps"?: { readonly name: Step };
}

/** The step names of a rule that the builder made, and `string` for any other. */
export type StepsOf<Rule> = Rule extends unknown
  ? "~steps" extends keyof Rule
    ? NonNullable<Rule["~steps"]> extends { readonly name: infer Step extends string }
      ? Step
      : string
    : string
  : never;
