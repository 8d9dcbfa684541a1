import { expect, test } from "vitest";
import { laneNames, planRules } from "../src/matching/plan.ts";

const two = (id, more) => ({ id, pattern: [{ name: "a" }, { name: "b" }], ...more });
const one = (id, more) => ({ id, pattern: [{ name: "a" }], ...more });

/** The ids in each stage, the input's first. */
function stages(rules, partitioning) {
  const { input, flows } = planRules(rules, {
    sources: laneNames(4),
    lanes: 4,
    partitionBy: "user",
    ...partitioning,
  });
  return [input, ...flows.values()].map((stage) => stage.rules.map(({ id }) => id).join(" "));
}

test.each([
  [
    "the topic's key, alone or among others",
    [two("a", { keyBy: "user" }), two("b", { keyBy: ["x", "user"] })],
    ["a b"],
  ],
  ["a stateless rule of any key", [one("a"), one("b", { keyBy: "shop" })], ["a b"]],
  ["one step that suppresses", [one("a", { keyBy: "shop", suppress: "1m" })], ["", "a"]],
  ["no key", [two("a")], ["", "a"]],
  [
    "one other key in two orders",
    [two("a", { keyBy: ["x", "y"] }), two("b", { keyBy: ["y", "x"] })],
    ["", "a b"],
  ],
  ["a chain of one key", [two("b", { from: "a", keyBy: "x" }), two("a", { keyBy: "x" })], ["", "a b"]],
  [
    "a chain that changes key",
    [two("a", { keyBy: "user" }), two("b", { from: "a", keyBy: "x" })],
    ["a", "b"],
  ],
  [
    "a key that the source selects anew",
    [two("a", { keyBy: "user", select: { user: "$a.friend" } }), two("b", { from: "a", keyBy: "user" })],
    ["a", "b"],
  ],
  ["a key that the source lacks", [one("a"), two("b", { from: "a", keyBy: "user" })], ["a", "b"]],
  [
    "a rule switched off, and its reader",
    [two("a", { enabled: false }), two("b", { from: "a" })],
    ["", "a b"],
  ],
  ["a window of the rule's key", [one("a", { keyBy: "user", windows: { w: { last: 1 } } })], ["a"]],
  [
    "a window of a finer key",
    [one("a", { keyBy: "user", windows: { w: { last: 1, keyBy: ["x", "user"] } } })],
    ["a"],
  ],
  [
    "a window that shares only another part, beside the rules of that part",
    [one("a", { keyBy: ["user", "x"], windows: { w: { last: 1, keyBy: "x" } } }), two("b", { keyBy: "x" })],
    ["", "a b"],
  ],
  [
    "a window that shares no part, beside the rules without a key",
    [one("a", { keyBy: "user", windows: { w: { last: 1, keyBy: "x" } } }), two("b")],
    ["", "a b"],
  ],
  ["a computed key beside the topic's", [two("a", { keyBy: [{ expression: "lower(x)" }, "user"] })], ["a"]],
  ["a key computed from the topic's", [two("a", { keyBy: { expression: "lower(user)" } })], ["", "a"]],
  [
    "no list or condition",
    [
      { id: "l", list: [1] },
      { id: "c", condition: "a" },
    ],
    [""],
  ],
])("places %s", (_, rules, expected) => {
  expect(stages(rules)).toEqual(expected);
});

test("trusts no key unless told, and needs none with one partition", () => {
  const rules = [two("a", { keyBy: "user" }), two("b", { from: "a" })];
  expect(stages(rules, { partitionBy: undefined })).toEqual(["", "a", "b"]);
  expect(stages(rules, { partitionBy: undefined, sources: ["0"] })).toEqual(["a b"]);
});
