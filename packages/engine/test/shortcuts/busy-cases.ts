/** Random cases that the engine's shortcuts are made for: one busy key, joins, and rules with one first step. */
import fc from "fast-check";
import { createEngine } from "../../src/index.ts";
import { between, listOf, sometimes, text, weighted } from "../properties/chance.ts";
import { anyCondition, onEvent, onMatch, overSteps } from "../properties/conditions.ts";
import { legalRule } from "../properties/legal.ts";
import { numbered } from "../properties/rules.ts";

const MOST_PARTIAL_MATCHES = 1500;
const MOST_RESULTS = 1500;

function events(fewest, most, kind, key) {
  const pause = weighted([10, 0], [30, 1], [1, between(2, 9)]);
  const ref = weighted([8, between(1, 4)], [1, "2"], [1, 2.5], [1, null], [1, true], [1, [1]]);
  return listOf(
    fc.record({ kind, key, ref, v: between(1, 6), signed: weighted([12, between(0, 3)], [1, -4]), pause }),
    fewest,
    most,
  ).map((drafts) => {
    let timestamp = 0;
    return drafts.map(({ pause, ...event }, n) => {
      timestamp += pause;
      return { n, timestamp, ...event };
    });
  });
}

const strategy = fc.record({ strategy: fc.constantFrom("skipToFirst", "skipToLast"), step: between(0, 5) });
const early = text`@${between(0, 2)}`;
const above = fc.constantFrom(">", ">=");
const enough = weighted(
  [3, text`sum(${early}.v) ${above} ${between(5, 60)}`],
  [2, text`sum(${early}.signed) ${above} ${between(-2, 12)}`],
  [2, text`${fc.constantFrom("countDistinct", "max", "count")}(${early}.v) ${above} ${between(3, 6)}`],
  [1, text`min(${early}.v) ${fc.constantFrom("<", "<=")} ${between(1, 3)}`],
);
const settings = {
  keyBy: "key",
  within: sometimes(80, between(5, 40)),
  afterMatch: weighted([3, undefined], [2, "skipToNext"], [5, "skipPastLastEvent"], [2, strategy]),
  having: sometimes(45, weighted([2, onMatch], [3, enough], [1, text`${enough} and ${onMatch}`])),
  select: sometimes(40, fc.record({ value: overSteps })),
  timeouts: sometimes(25, true),
  suppress: sometimes(25, between(1, 20)),
};
const rule = (pattern, more) =>
  fc.record({ ...settings, keyBy: fc.constant("key"), pattern, ...more }).map(legalRule);

const contiguity = weighted(
  [8, undefined],
  [2, "next"],
  [1, "followedByAny"],
  [1, "notNext"],
  [4, "notFollowedBy"],
);
const joined = text`${fc.constantFrom("kind == b", "kind == c", "kind != a")} and ref == @${between(0, 3)}.ref`;
const step = fc.record({
  where: weighted(
    [4, fc.constantFrom("kind == b", "kind == c")],
    [2, anyCondition],
    [2, joined],
    [2, text`kind == b and ${enough}`],
  ),
  contiguity,
  optional: sometimes(10, true),
  within: sometimes(15, between(2, 5)),
});

/** `OWN` stands for the loop's own name. */
const loop = fc.record({
  where: weighted(
    [8, "kind == a"],
    [2, "kind != c"],
    [2, "count(OWN) == 0 or v >= OWN.v"],
    [1, "not exists(OWN) or v != OWN.v"],
    [1, "count(OWN) == 0 or n > OWN.n + OWN.v - 3"],
    [1, "kind == a and (OWN.ref == null or ref == OWN.ref)"],
  ),
  times: weighted(
    [6, fc.record({ min: between(0, 6) })],
    [1, between(2, 9)],
    [3, fc.tuple(between(1, 5), between(1, 9)).map(([min, more]) => ({ min, max: min + more }))],
  ),
  repeat: weighted([4, undefined], [1, "consecutive"]),
  greedy: sometimes(45, true),
  until: sometimes(20, "kind == c"),
  gap: sometimes(15, between(2, 5)),
});

function withOwnNames(document) {
  const pattern = document.pattern.map((each) =>
    JSON.parse(JSON.stringify(each).replaceAll("OWN", `$${each.name}`)),
  );
  return { ...document, pattern };
}

const loopRule = rule(
  fc
    .tuple(sometimes(35, weighted([3, step], [1, loop])), loop, listOf(weighted([6, step], [1, loop]), 0, 2))
    .map((parts) => parts.flat().filter(Boolean)),
).map(withOwnNames);

const first = { where: "kind == a" };
const joinStep = fc.record({
  where: weighted([5, joined], [1, onEvent]),
  contiguity,
  times: sometimes(10, 2),
});
const joinRule = rule(listOf(joinStep, 1, 3).map((rest) => [first, ...rest]));
const followerRule = rule(
  listOf(weighted([5, step], [1, loop]), 1, 2).map((rest) => [first, ...rest]),
  { within: fc.constantFrom(6, 6, 15), timeouts: sometimes(10, true) },
).map(withOwnNames);

/** Cuts the input where a pattern that is costly by nature gets out of hand. */
function affordable(draft) {
  const { options, inputs } = JSON.parse(JSON.stringify(draft));
  const engine = createEngine(options);
  let results = 0;
  const tooMany = inputs.findIndex((input) => {
    results += engine.push(input).length;
    return results > MOST_RESULTS || engine.counters().partialMatches > MOST_PARTIAL_MATCHES / 10;
  });
  return { options, inputs: tooMany < 0 ? inputs : inputs.slice(0, tooMany) };
}

const casesOf = (rules, inputs) => fc.record({ options: fc.record({ rules }), inputs }).map(affordable);
const mostlyA = weighted([14, "a"], [2, "b"], [1, "c"]);
const evenly = fc.constantFrom("a", "a", "b", "c");

export const BUSY_CASES = {
  "a long stream through a loop on one key": casesOf(
    fc.tuple(loopRule),
    events(30, 90, mostlyA, fc.constant(1)),
  ),
  "loops on two keys": casesOf(fc.tuple(loopRule), events(30, 70, mostlyA, between(1, 2))),
  joins: casesOf(fc.tuple(joinRule), events(20, 60, evenly, fc.constant(1))),
  "rules with one first step": casesOf(
    listOf(followerRule, 2, 10).map((rules) => numbered(rules)),
    events(15, 40, evenly, between(1, 2)),
  ),
};
