/** The data under a builder. Nothing here changes what it is given. */
import type { Condition, ConditionMember } from "../document/condition.ts";
import type { RuleDocument } from "../document/rule.ts";
import type { AnyOfStep, AnyOrderStep, Contiguity, GroupStep, SingleStep, Step } from "../document/step.ts";
import { definition, propertiesOf } from "../format/format.ts";
import { compositeKindOf } from "../pattern-tree.ts";

export type RuleProperties = Partial<Omit<RuleDocument, "id" | "pattern">>;

/** The properties of every kind of step. Which of them go together is validation's to say. */
export type DraftStep = Partial<SingleStep & GroupStep & AnyOrderStep & AnyOfStep>;

export interface Draft {
  readonly steps: readonly DraftStep[];
  readonly properties: RuleProperties;
  /** True if the last step's `within` came from its loop's window, and so goes if it becomes optional. */
  readonly loopSetWithin?: boolean;
}

/** The steps of a pattern that is to stand inside another. */
export function nestedSteps({ steps, properties }: Draft): Step[] {
  const [lost] = Object.keys(properties);
  if (lost) throw new TypeError(`"${lost}" belongs to the whole rule: set it on the outer pattern.`);
  return [...steps] as Step[];
}

export function stepFor(target: string | Draft, contiguity?: Contiguity): DraftStep {
  // The default is left out, as an author of JSON would.
  const join = contiguity && contiguity !== "followedBy" ? { contiguity } : {};
  if (typeof target === "string") return { name: target, ...join };
  const group = nestedSteps(target);
  const lone = target.steps.length === 1 ? target.steps[0] : undefined;
  return lone?.anyOrder || lone?.anyOf ? { ...join, ...lone } : { ...join, group };
}

/** An anyOrder or anyOf cannot repeat, be skipped or have a window, but a group around it can. */
export function quantifiable(step: DraftStep): DraftStep {
  const { anyOrder, anyOf, ...join } = step;
  if (anyOf) return { ...join, group: [{ anyOf }] };
  return anyOrder ? { ...join, group: [{ anyOrder }] } : step;
}

function membersOf(type: "and" | "or", condition: Condition): ConditionMember[] {
  if (typeof condition !== "object" || !("expressions" in condition)) return [condition];
  return condition.type === type ? condition.expressions : [{ type: "composite", detail: condition }];
}

/** Joins in a tree and not in text, so that each expression is parsed, and its faults are shown, by itself. */
export function combine(type: "and" | "or", left: Condition | undefined, right: Condition): Condition {
  if (left === undefined) return right;
  return { type, expressions: [...membersOf(type, left), ...membersOf(type, right)] };
}

function copyOf(step: DraftStep): DraftStep {
  const kind = compositeKindOf(step);
  return kind ? { ...step, [kind]: step[kind]?.map(copyOf) } : { ...step };
}

/** With its properties in the format's order, whatever the order of the calls. */
export function documentOf(id: string, { steps, properties }: Draft): RuleDocument {
  const given: Record<string, unknown> = { ...properties, id, pattern: steps.map(copyOf) };
  const present = propertiesOf(definition("Rule")).filter((key) => given[key] !== undefined);
  return Object.fromEntries(present.map((key) => [key, given[key]])) as unknown as RuleDocument;
}
