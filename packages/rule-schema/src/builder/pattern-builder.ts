import type { Condition } from "../document/condition.ts";
import type { ComputedKey } from "../document/key.ts";
import type { AfterMatch, Recovery } from "../document/rule.ts";
import type { RuleTest } from "../document/rule-test.ts";
import type { AnyOrderMember, Contiguity, Times, Step as WrittenStep } from "../document/step.ts";
import type { Duration } from "../document/values.ts";
import type { WindowDefinition } from "../document/window.ts";
import {
  combine,
  type Draft,
  type DraftStep,
  documentOf,
  nestedSteps,
  quantifiable,
  type RuleProperties,
  stepFor,
} from "./draft.ts";
import type { TypedRule } from "./typed-rule.ts";

/** `afterMatch`, where the step must be one of the pattern's. */
export type SkipStrategy<Step extends string> =
  Extract<AfterMatch, string> | (Omit<Extract<AfterMatch, object>, "step"> & { step: Step });

const drafts = new WeakMap<object, Draft>();

function draftOf(pattern: object): Draft {
  const draft = drafts.get(pattern);
  if (!draft)
    throw new TypeError("Expected a step's name, or a pattern made by begin(), anyOrder() or anyOf().");
  return draft;
}

function builderOf<Step extends string>(draft: Draft): PatternBuilder<Step> {
  const builder = new PatternBuilder<Step>();
  drafts.set(builder, draft);
  return builder;
}

const targetOf = (step: string | object): string | Draft => (typeof step === "string" ? step : draftOf(step));

/**
 * Writes a rule with Flink CEP's method names. Each call returns a new builder, so a pattern can be the start
 * of several. `Step` is the names of the steps that take events.
 */
export class PatternBuilder<Step extends string = string> {
  /** The very next event. Given a pattern, adds it as a group. */
  next<Name extends string>(step: Name | PatternBuilder<Name>): PatternBuilder<Step | Name> {
    return this.#append(step, "next");
  }

  /** The first later event that fits. Given a pattern, adds it as a group. */
  followedBy<Name extends string>(step: Name | PatternBuilder<Name>): PatternBuilder<Step | Name> {
    return this.#append(step, "followedBy");
  }

  /** Every later event that fits, each in a match of its own. Given a pattern, adds it as a group. */
  followedByAny<Name extends string>(step: Name | PatternBuilder<Name>): PatternBuilder<Step | Name> {
    return this.#append(step, "followedByAny");
  }

  /** The very next event must not fit. */
  notNext(name: string): PatternBuilder<Step> {
    return this.#append(name, "notNext");
  }

  /** No event may fit until the next step takes one, or until time runs out. */
  notFollowedBy(name: string): PatternBuilder<Step> {
    return this.#append(name, "notFollowedBy");
  }

  /** The step's condition. A further call must hold as well. */
  where(condition: Condition): PatternBuilder<Step> {
    return this.#change((step) => ({ ...step, where: combine("and", step.where, condition) }));
  }

  /** An alternative to the step's condition so far. */
  or(condition: Condition): PatternBuilder<Step> {
    return this.#change((step) => ({ ...step, where: combine("or", step.where, condition) }));
  }

  /** The event's type field equals this, or starts with it and a dot. */
  subtype(subtype: string): PatternBuilder<Step> {
    return this.#set({ subtype });
  }

  /** Ends the loop. */
  until(condition: Condition): PatternBuilder<Step> {
    return this.#set({ until: condition });
  }

  /** Exactly `count` times. `window` bounds the wait for each event, and is text so that it is no `max`. */
  times(count: number, window?: string): PatternBuilder<Step>;
  /** From `min` to `max` times. `window` bounds the wait for each event. */
  times(min: number, max: number, window?: Duration): PatternBuilder<Step>;
  times(min: number, second?: number | string, window?: Duration): PatternBuilder<Step> {
    return typeof second === "number" ? this.#loop({ min, max: second }, window) : this.#loop(min, second);
  }

  /** `window` bounds the wait for each event. */
  timesOrMore(min: number, window?: Duration): PatternBuilder<Step> {
    return this.#loop({ min }, window);
  }

  /** `window` bounds the wait for each event. */
  oneOrMore(window?: Duration): PatternBuilder<Step> {
    return this.#loop({ min: 1 }, window);
  }

  optional(): PatternBuilder<Step> {
    const made = this.#set({ optional: true });
    return draftOf(this).loopSetWithin ? made.#change(({ within: _, ...step }) => step) : made;
  }

  /** The loop takes all that it can. */
  greedy(): PatternBuilder<Step> {
    return this.#set({ greedy: true });
  }

  /** No other event may lie between the loop's repeats. */
  consecutive(): PatternBuilder<Step> {
    return this.#set({ repeat: "consecutive" });
  }

  /** The loop may also pass over events that fit. */
  allowCombinations(): PatternBuilder<Step> {
    return this.#set({ repeat: "allowCombinations" });
  }

  /** Time between two repeats. */
  gap(gap: Duration): PatternBuilder<Step> {
    return this.#set({ gap });
  }

  /** The rule's window or, with `PREVIOUS_AND_CURRENT`, the time from the event before to this step's first. */
  within(
    within: Duration,
    type: "FIRST_AND_LAST" | "PREVIOUS_AND_CURRENT" = "FIRST_AND_LAST",
  ): PatternBuilder<Step> {
    if (type === "FIRST_AND_LAST") return this.#with({ within });
    if (type === "PREVIOUS_AND_CURRENT") return this.#set({ within });
    throw new TypeError(`within() takes "FIRST_AND_LAST" or "PREVIOUS_AND_CURRENT", not "${type}".`);
  }

  /** Each key is matched apart. With an array, a result's key is an array too. */
  keyBy(fields: string | ComputedKey | readonly (string | ComputedKey)[]): PatternBuilder<Step> {
    return this.#with({ keyBy: typeof fields === "string" || "expression" in fields ? fields : [...fields] });
  }

  /** Adds a window over recent events, which conditions read as `$name`. */
  window(name: string, definition: WindowDefinition): PatternBuilder<Step> {
    const { windows = {} } = draftOf(this).properties;
    if (Object.hasOwn(windows, name))
      throw new TypeError(`The rule already has a window ${JSON.stringify(name)}.`);
    return this.#with({ windows: { ...windows, [name]: { ...definition } } });
  }

  /** The rule sees only these events. A further call must hold as well. */
  filter(condition: Condition): PatternBuilder<Step> {
    return this.#with({ filter: combine("and", draftOf(this).properties.filter, condition) });
  }

  /** Reads that rule's matches instead of the input. */
  from(ruleId: string): PatternBuilder<Step> {
    return this.#with({ from: ruleId });
  }

  /** Which overlapping matches a reported one drops. */
  afterMatch(strategy: SkipStrategy<Step>): PatternBuilder<Step> {
    return this.#with({ afterMatch: strategy });
  }

  /** A condition on the finished match. A further call must hold as well. */
  having(condition: Condition): PatternBuilder<Step> {
    return this.#with({ having: combine("and", draftOf(this).properties.having, condition) });
  }

  /** Adds outputs, each a name and an expression. */
  select(outputs: Readonly<Record<string, string>>): PatternBuilder<Step> {
    return this.#with({ select: { ...draftOf(this).properties.select, ...outputs } });
  }

  /** Also reports partial matches that ran out of time. */
  timeouts(timeouts = true): PatternBuilder<Step> {
    return this.#with({ timeouts });
  }

  /** After a reported match, reports no other of its key for this long, or until the key recovers. */
  suppress(silence: Duration | Recovery): PatternBuilder<Step> {
    return this.#with({ suppress: silence });
  }

  /** `false` gives the rule's matches only to the rules that read `from` it. */
  report(report: boolean): PatternBuilder<Step> {
    return this.#with({ report });
  }

  /** The field that `subtype` reads. */
  typeField(field: string): PatternBuilder<Step> {
    return this.#with({ typeField: field });
  }

  description(description: string): PatternBuilder<Step> {
    return this.#with({ description });
  }

  /** Adds to the object that is copied to each result. */
  meta(meta: Readonly<Record<string, unknown>>): PatternBuilder<Step> {
    return this.#with({ meta: { ...draftOf(this).properties.meta, ...meta } });
  }

  enabled(enabled: boolean): PatternBuilder<Step> {
    return this.#with({ enabled });
  }

  ignoreWarnings(...codes: string[]): PatternBuilder<Step> {
    return this.#with({ ignoreWarnings: [...(draftOf(this).properties.ignoreWarnings ?? []), ...codes] });
  }

  /** Adds one of the rule's `tests`. */
  test(test: RuleTest): PatternBuilder<Step> {
    return this.#with({ tests: [...(draftOf(this).properties.tests ?? []), test] });
  }

  /** The JSON rule. Like one written by hand, it is validated where it is used. */
  build(id: string): TypedRule<Step> {
    return documentOf(id, draftOf(this)) as TypedRule<Step>;
  }

  #append<Next extends string>(step: string | object, contiguity: Contiguity): PatternBuilder<Next> {
    const { steps, properties } = draftOf(this);
    return builderOf({ steps: [...steps, stepFor(targetOf(step), contiguity)], properties });
  }

  #change(change: (step: DraftStep) => DraftStep): PatternBuilder<Step> {
    const draft = draftOf(this);
    return builderOf({ ...draft, steps: draft.steps.with(-1, change(draft.steps.at(-1) as DraftStep)) });
  }

  /** A second value is refused: most often a `followedBy` was forgotten, and the first would be lost. */
  #set(values: DraftStep): PatternBuilder<Step> {
    return this.#change((step) => {
      const repeated = Object.keys(values).find((key) => key in step);
      const subject = step.name === undefined ? "The group" : `The step ${JSON.stringify(step.name)}`;
      if (repeated) throw new TypeError(`${subject} already has "${repeated}".`);
      return { ...quantifiable(step), ...values };
    });
  }

  /** As in Flink, the window does not bound the wait for the first event of a first or an optional loop. */
  #loop(times: Times, window: Duration | undefined): PatternBuilder<Step> {
    if (window === undefined) return this.#set({ times });
    const { steps } = draftOf(this);
    const isOptional = steps.at(-1)?.optional === true || (typeof times === "object" && times.min === 0);
    if (steps.length === 1 || isOptional) return this.#set({ times, gap: window });
    return builderOf({ ...draftOf(this.#set({ times, within: window, gap: window })), loopSetWithin: true });
  }

  #with(added: RuleProperties): PatternBuilder<Step> {
    const draft = draftOf(this);
    return builderOf({ ...draft, properties: { ...draft.properties, ...added } });
  }
}

/** Starts a pattern with a step of this name, or with a group. */
export function begin<Name extends string>(
  step: Name | PatternBuilder<Name>,
  afterMatch?: AfterMatch,
): PatternBuilder<Name> {
  return builderOf({ steps: [stepFor(targetOf(step))], properties: afterMatch ? { afterMatch } : {} });
}

type NamesOf<Builder> = Builder extends PatternBuilder<infer Name> ? Name : never;

/** Steps that must all occur, in any order. Each is a pattern of one step, as in `begin("a").where(…)`. */
export function anyOrder<Members extends readonly PatternBuilder[]>(
  ...members: Members
): PatternBuilder<NamesOf<Members[number]>> {
  const steps = members.map((member) => {
    const [step, second] = nestedSteps(draftOf(member));
    if (second) throw new TypeError("Each member of anyOrder() is a pattern of one step.");
    return step as AnyOrderMember;
  });
  return builderOf({ steps: [{ anyOrder: steps }], properties: {} });
}

/** Alternatives, of which one must occur. A pattern of several steps becomes a group. */
export function anyOf<Members extends readonly PatternBuilder[]>(
  ...members: Members
): PatternBuilder<NamesOf<Members[number]>> {
  const alternatives = members.flatMap((member): WrittenStep[] => {
    const group = nestedSteps(draftOf(member));
    const [lone] = group as [WrittenStep];
    return group.length > 1 ? [{ group }] : "anyOf" in lone ? lone.anyOf : [lone];
  });
  return builderOf({ steps: [{ anyOf: alternatives }], properties: {} });
}

/** For those who are used to writing `Pattern.begin`. */
export const Pattern = { begin, anyOrder, anyOf } as const;
