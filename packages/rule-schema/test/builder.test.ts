import { expect, test } from "vitest";
import { anyOrder, begin, checkDocument, Pattern } from "../src/index.ts";

/** The steps of a rule that must be valid, and plain JSON. */
function stepsOf(builder) {
  const rule = builder.build("r");
  expect(checkDocument(rule)).toEqual([]);
  expect(JSON.parse(JSON.stringify(rule))).toStrictEqual(rule);
  return rule.pattern;
}

test("writes every property of a rule, in the format's order", () => {
  const example = { name: "t", events: [], matches: [] };
  const rule = Pattern.begin("a", "skipToNext")
    .test(example)
    .ignoreWarnings("x")
    .suppress("1h")
    .timeouts()
    .select({ n: "1" })
    .select({ m: "2" })
    .having("h")
    .within("10m")
    .typeField("kind")
    .filter("f")
    .keyBy(["u", "v"])
    .from("other")
    .enabled(false)
    .meta({ team: 1 })
    .description("d")
    .build("r");
  const expected = {
    id: "r",
    description: "d",
    meta: { team: 1 },
    enabled: false,
    from: "other",
    keyBy: ["u", "v"],
    filter: "f",
    typeField: "kind",
    within: "10m",
    afterMatch: "skipToNext",
    pattern: [{ name: "a" }],
    having: "h",
    select: { n: "1", m: "2" },
    timeouts: true,
    suppress: "1h",
    ignoreWarnings: ["x"],
    tests: [example],
  };
  expect(JSON.stringify(rule)).toBe(JSON.stringify(expected));
  expect(checkDocument(rule)).toEqual([]);
});

test("joins steps", () => {
  const pattern = begin("a")
    .subtype("auth")
    .next("b")
    .notNext("c")
    .followedBy("d")
    .followedByAny("e")
    .notFollowedBy("f")
    .within("5s", "PREVIOUS_AND_CURRENT");
  expect(stepsOf(pattern)).toEqual([
    { name: "a", subtype: "auth" },
    { name: "b", contiguity: "next" },
    { name: "c", contiguity: "notNext" },
    { name: "d" },
    { name: "e", contiguity: "followedByAny" },
    { name: "f", contiguity: "notFollowedBy", within: "5s" },
  ]);
});

test.each([
  [(step) => step.times(3).consecutive(), { times: 3, repeat: "consecutive" }],
  [
    (step) => step.times(2, 4).allowCombinations(),
    { times: { min: 2, max: 4 }, repeat: "allowCombinations" },
  ],
  [(step) => step.oneOrMore().optional().greedy(), { times: { min: 1 }, optional: true, greedy: true }],
  [(step) => step.timesOrMore(2).until("x").gap(5), { times: { min: 2 }, until: "x", gap: 5 }],
  [(step) => step.times(3, "5s"), { times: 3, within: "5s", gap: "5s" }],
  [(step) => step.times(2, 4, 50), { times: { min: 2, max: 4 }, within: 50, gap: 50 }],
  [(step) => step.oneOrMore(50), { times: { min: 1 }, within: 50, gap: 50 }],
])("quantifies a step: %s", (quantify, expected) => {
  expect(stepsOf(quantify(begin("a").followedBy("b")))[1]).toEqual({ name: "b", ...expected });
});

test("a first loop's window is only its gap", () => {
  expect(stepsOf(begin("a").times(3, "5s"))).toEqual([{ name: "a", times: 3, gap: "5s" }]);
});

test("where and or join conditions from left to right", () => {
  const group = (type, ...expressions) => ({ type, expressions });
  const inner = (...members) => ({ type: "composite", detail: group(...members) });
  expect(stepsOf(begin("a").or("p"))[0].where).toBe("p");
  expect(
    stepsOf(begin("a").where("p").where("q").where("r").or("s").where(group("not", "t")))[0].where,
  ).toEqual(group("and", inner("or", inner("and", "p", "q", "r"), "s"), inner("not", "t")));
});

test("a pattern in place of a name is a group", () => {
  expect(stepsOf(begin(begin("a").next("b")).times(2).next(begin("c")).optional())).toEqual([
    { group: [{ name: "a" }, { name: "b", contiguity: "next" }], times: 2 },
    { contiguity: "next", group: [{ name: "c" }], optional: true },
  ]);
});

test("anyOrder is a step, and gets a group when it repeats", () => {
  const both = anyOrder(begin("b").where("x"), begin("c"));
  const step = { anyOrder: [{ name: "b", where: "x" }, { name: "c" }] };
  expect(stepsOf(both)).toEqual([step]);
  expect(stepsOf(begin("a").next(both))[1]).toEqual({ contiguity: "next", ...step });
  expect(stepsOf(begin("a").next(both).times(2))[1]).toEqual({ contiguity: "next", group: [step], times: 2 });
});

test("a builder is changed neither by a later call nor through a rule that it built", () => {
  const start = begin(begin("a"));
  start.times(2).next("b").keyBy("u");
  start.build("first").pattern[0].group[0].name = "changed";
  expect(start.build("r")).toEqual({ id: "r", pattern: [{ group: [{ name: "a" }] }] });
});

test.each([
  [() => begin("a").times(2).oneOrMore(), 'The step "a" already has "times".'],
  [() => begin("a").next(begin("b").within("5s")), '"within" belongs to the whole rule'],
  [() => anyOrder(begin("a").next("b")), "a pattern of one step"],
  [() => begin("a").next({ name: "b" }), "Expected a step's name"],
  [() => begin("a").within("5s", "PREVIOUS"), 'not "PREVIOUS"'],
])("refuses a call that would lose something: %s", (misuse, message) => expect(misuse).toThrow(message));
