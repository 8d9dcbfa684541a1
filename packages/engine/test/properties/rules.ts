/** Random valid rules. Durations are a few milliseconds, like the gaps between random events. */
import fc from "fast-check";
import { between, listOf, sometimes, weighted } from "./chance.ts";
import { anyCondition, indexedCondition, mostlyTrue, onEvent, onMatch, overSteps } from "./conditions.ts";
import { legalRule } from "./legal.ts";

const stepWindow = between(1, 8);
const JOINS = [
  [6, undefined],
  [1, "followedBy"],
  [3, "next"],
  [2, "followedByAny"],
];
const join = weighted(...JOINS);
const joinOrNot = weighted(...JOINS, [2, "notNext"], [4, "notFollowedBy"]);

const times = (most) =>
  weighted(
    [2, between(2, most)],
    [3, fc.record({ min: weighted([1, 0], [3, 1], [3, between(1, most)]) })],
    [
      3,
      fc
        .tuple(between(0, most), between(1, most))
        .map(([a, b]) => ({ min: Math.min(a, b), max: Math.max(a, b) })),
    ],
  );

const quantifier = (percent, most) => ({
  times: sometimes(percent, times(most)),
  repeat: weighted([5, undefined], [1, "relaxed"], [3, "consecutive"], [1, "allowCombinations"]),
  optional: sometimes(15, true),
  until: sometimes(20, anyCondition),
  within: sometimes(20, stepWindow),
  gap: sometimes(20, stepWindow),
});

const test = { where: sometimes(95, anyCondition), subtype: sometimes(4, fc.constantFrom("t", "t.u")) };
const single = fc.record({
  ...test,
  contiguity: joinOrNot,
  ...quantifier(40, 3),
  greedy: sometimes(35, true),
});
const anyOrder = fc.record({ anyOrder: listOf(fc.record(test), 2, 3), contiguity: join });

function step(depth) {
  if (depth === 0) return weighted([12, single], [1, anyOrder]);
  const group = fc.record({ group: listOf(step(depth - 1), 1, 3), contiguity: join, ...quantifier(65, 3) });
  return weighted([12, single], [1, anyOrder], [3, group]);
}

const afterMatch = weighted(
  [4, undefined],
  [1, "noSkip"],
  [2, "skipToNext"],
  [3, "skipPastLastEvent"],
  [
    3,
    fc.record({
      strategy: fc.constantFrom("skipToFirst", "skipToLast"),
      step: between(0, 5),
      onMiss: fc.constantFrom(undefined, "ignore", "error"),
    }),
  ],
);

const settings = {
  keyBy: weighted([3, undefined], [5, "key"], [1, ["key"]], [1, ["key", "zone"]], [1, "zone"]),
  filter: sometimes(12, onEvent),
  within: sometimes(60, between(2, 16)),
  afterMatch,
  having: sometimes(15, onMatch),
  select: sometimes(30, fc.record({ first: overSteps, second: weighted([3, overSteps], [1, "kind"]) })),
  timeouts: sometimes(45, true),
  suppress: sometimes(15, between(1, 8)),
};

const rule = (pattern, overrides) => fc.record({ ...settings, pattern, ...overrides }).map(legalRule);

export const anyRule = rule(weighted([3, listOf(step(2), 1, 4)], [2, listOf(single, 1, 3)]));
export const smallRule = rule(listOf(step(1), 1, 2));

const anyOf = (member) => fc.record({ anyOf: listOf(member, 2, 3), contiguity: join });
const groupOf = (member) =>
  fc.record({ group: listOf(member, 1, 2), contiguity: join, ...quantifier(65, 3) });
const flatAnyOf = anyOf(step(1));
const withAnyOf = weighted(
  [6, flatAnyOf],
  [2, groupOf(weighted([2, flatAnyOf], [1, single]))],
  [1, anyOf(weighted([1, groupOf(flatAnyOf)], [2, single]))],
);

/**
 * In a repeated group, a member that loops can take one event both as a repeat and as the start of a new round.
 * The engine merges those two partial matches, and may then give a timeout that the other entry would have spared.
 */
function hasTwoEntries({ group, anyOf, times }) {
  const loops = (members) => /"times"/.test(JSON.stringify(members));
  const holdsLoop = (step) => (step.anyOf ? loops(step.anyOf) : step.group?.some(holdsLoop));
  return (times !== undefined && group?.some(holdsLoop)) || (group ?? anyOf ?? []).some(hasTwoEntries);
}

export const alternativeRule = rule(
  fc.tuple(listOf(single, 0, 1), withAnyOf, listOf(single, 0, 2)).map((parts) => parts.flat()),
).map((each) => (each.pattern.some(hasTwoEntries) ? { ...each, timeouts: false } : each));

const longLoop = fc.record({
  where: mostlyTrue,
  contiguity: join,
  ...quantifier(100, 6),
  repeat: weighted([2, undefined], [1, "consecutive"]),
  greedy: sometimes(35, true),
});
const aroundLoop = listOf(weighted([3, single], [1, longLoop]), 0, 1);

/** Many partial matches of one key stand in one loop at different counts. */
export const loopingRule = rule(
  fc
    .tuple(aroundLoop, longLoop, aroundLoop, sometimes(20, single))
    .map((parts) => parts.flat().filter(Boolean)),
  { within: sometimes(70, between(4, 30)) },
);

const indexedStep = fc.record({
  where: indexedCondition,
  contiguity: joinOrNot,
  times: sometimes(10, times(2)),
  until: sometimes(50, indexedCondition),
});

/** Simple patterns whose conditions overlap those of other such rules. */
export const indexedRule = rule(weighted([2, listOf(indexedStep, 1, 1)], [3, listOf(indexedStep, 2, 3)]), {
  keyBy: weighted([4, undefined], [4, "key"], [1, "x"], [1, ["x", "y"]]),
  filter: sometimes(
    15,
    indexedCondition.filter((condition) => !condition.includes("@")),
  ),
  within: sometimes(90, between(2, 8)),
});

export const numbered = (rules, prefix = "r") =>
  rules.map((each, index) => ({ ...each, id: prefix + index }));

/**
 * Rules of which some read an earlier one. The order of keys within one deadline is not promised, so a
 * reader keeps its source's key, and a source selects the fields that random conditions read.
 */
export const chainedRules = listOf(fc.tuple(smallRule, sometimes(70, fc.nat())), 2, 4).map((pairs) => {
  const rules = numbered(pairs.map(([each]) => each));
  for (const [index, [, choice]] of pairs.entries()) {
    if (index === 0 || choice === undefined) continue;
    const source = rules[choice % index];
    source.select = { ...source.select, kind: "kind", v: "v", n: "n" };
    Object.assign(rules[index], { from: source.id, keyBy: source.keyBy });
  }
  return rules;
});
