import type { RuleDocument } from "../document/rule.ts";

/** A rule whose step names the compiler knows. It is plain JSON. */
export interface TypedRule<Step extends string> extends RuleDocument {
  /** Exists only in the type. Were it optional, a plain rule in the same array would pass for a typed one. */
  readonly "~steps": Step;
}

type NamesOf<Rule> = Rule extends { readonly "~steps": infer Step extends string } ? Step : string;

/** The step names of a rule that the builder made. `string` for any other, and for no rule at all. */
export type StepsOf<Rule> = [Rule] extends [never] ? string : NamesOf<Rule>;
