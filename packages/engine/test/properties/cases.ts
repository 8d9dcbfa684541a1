/** Random cases: `{ options, inputs }`, for `play(createEngine(options), inputs)`. */
import fc from "fast-check";
import { feed } from "../reference/play.ts";
import { createReference } from "../reference/reference.ts";
import { between, listOf, sometimes, weighted } from "./chance.ts";
import { awkwardValue } from "./conditions.ts";
import { anyRule, chainedRules, indexedRule, loopingRule, numbered, smallRule } from "./rules.ts";

const MOST_FORKS = 120;

const FIELDS = {
  kind: fc.constantFrom("a", "b", "c"),
  v: between(1, 6),
  key: weighted([20, 7], [4, "7"], [8, "007"], [1, undefined], [1, null]),
  zone: weighted([12, "east"], [2, "west"], [1, undefined]),
  type: fc.constantFrom("t", "t.u", "t.u.w", "tu", undefined),
  pause: weighted([6, 0], [12, 1], [4, 2], [2, 3], [1, between(4, 20)]),
};

/** Events in time order, numbered in `n`. */
export function events(fewest, most, fields) {
  return listOf(fc.record({ ...FIELDS, ...fields }), fewest, most).map((drafts) => {
    let timestamp = 0;
    return drafts.map(({ pause, ...event }, n) => {
      timestamp += pause;
      return { n, timestamp, ...event };
    });
  });
}

/** Cuts the input where the forks become many, as some patterns make exponentially many. */
function affordable(draft) {
  const { options, inputs } = JSON.parse(JSON.stringify(draft));
  const reference = createReference({ rules: options.rules });
  const tooMany = inputs.findIndex((input) => {
    feed(reference, input);
    return reference.forkCount() > MOST_FORKS;
  });
  return { options, inputs: tooMany < 0 ? inputs : inputs.slice(0, tooMany + 1) };
}

export const casesOf = (rules, inputs) =>
  fc.record({ options: fc.record({ rules }), inputs }).map(affordable);

const runEvents = events(20, 60, {
  kind: weighted([12, "a"], [2, "b"], [1, "c"]),
  pause: weighted([10, 0], [30, 1], [2, between(2, 9)]),
});
const awkwardEvents = events(10, 30, { x: sometimes(90, awkwardValue), y: sometimes(90, awkwardValue) });

export const CASES = {
  "one rule of any shape": casesOf(fc.tuple(anyRule), events(5, 22)),
  "long runs through a loop": casesOf(fc.tuple(loopingRule), runEvents),
  "several rules": casesOf(
    listOf(weighted([2, smallRule], [1, anyRule]), 2, 5).map((rules) => numbered(rules)),
    events(5, 22),
  ),
  "rules that read rules": casesOf(chainedRules, events(8, 25)),
  "many rules that share an index": casesOf(
    listOf(indexedRule, 2, 24).map((rules) => numbered(rules)),
    awkwardEvents,
  ),
};

export const anyCase = fc.oneof(...Object.values(CASES));

/** Gives each item a random extra, for a property to arrange its inputs or rules by. */
export const withExtras = (cases, extra) => fc.tuple(cases, listOf(extra, 64, 64));

/** The events in order of arrival, when each is held up by its delay. */
export function delayed(inputs, delays) {
  const arrival = (event) => event.timestamp + delays[event.n];
  return inputs.toSorted((a, b) => arrival(a) - arrival(b) || b.n - a.n);
}

/** Events out of order, some of them late, with calls of `advanceTo` among them. */
export const disorderedCase = fc
  .tuple(
    withExtras(anyCase, weighted([4, 0], [3, between(1, 5)])),
    listOf(sometimes(8, between(-4, 4)), 64, 64),
    fc.record({ lateness: between(0, 5), tieBreaker: sometimes(50, "n") }),
  )
  .map(([[{ options, inputs }, delays], advances, timeOptions]) => ({
    options: { ...options, ...timeOptions },
    inputs: delayed(inputs, delays).flatMap((event) => {
      const advance = advances[event.n];
      return advance === undefined ? [event] : [event, { call: ["advanceTo", event.timestamp + advance] }];
    }),
  }));

const change = fc.record({
  action: fc.constantFrom("remove", "replace", "replace", "update"),
  rule: fc.nat(),
  other: fc.nat(),
  drain: sometimes(40, true),
});

/** With step names of its own, so that it cannot mean by chance what another rule does. */
const renamed = (rule) => JSON.parse(JSON.stringify(rule).replace(/\bs\d+\b/g, `$&_${rule.id}`));

/** Puts calls among the inputs that remove `rules`, bring them back, swap their patterns and update them. */
export function withChanges(inputs, rules, changes) {
  return inputs.flatMap((input, index) => {
    if (!changes[index] || rules.length === 0) return [input];
    const { action, rule, other, drain } = changes[index];
    const document = rules[rule % rules.length];
    const calls = {
      remove: ["removeRule", document.id, { drain }],
      replace: ["setRule", { ...renamed(rules[other % rules.length]), id: document.id }, { drain }],
      update: ["setRule", { ...document, timeouts: !document.timeouts, description: "updated" }, { drain }],
    };
    return [{ call: calls[action] }, input];
  });
}

export const changes = listOf(sometimes(20, change), 64, 64);

/** Whether a silence outlives a change is not part of the semantics, so these rules have no `suppress`. */
export const changingCase = fc.tuple(anyCase, changes).map(([{ options, inputs }, changes]) => {
  const rules = options.rules.filter(({ from }) => !from).map(({ suppress, ...rule }) => rule);
  return { options: { rules }, inputs: withChanges(inputs, rules, changes) };
});
