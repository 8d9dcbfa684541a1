import { expect, test } from "vitest";
import { planRules } from "../src/matching/plan.ts";

const two = (id, more) => ({ id, pattern: [{ name: "a" }, { name: "b" }], ...more });
const one = (id, more) => ({ id, pattern: [{ name: "a" }], ...more });

/** The ids in each stage, the input's first. */
function stages(rules, partitioning) {
  const { input, flows } = planRules(rules, { partitions: 4, partitionBy: "user", ...partitioning });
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
  ["a rule switched off, and its reader", [two("a", { enabled: false }), two("b", { from: "a" })], [""]],
])("places %s", (_, rules, expected) => {
  expect(stages(rules)).toEqual(expected);
});

test("trusts no key unless told, and needs none with one partition", () => {
  const rules = [two("a", { keyBy: "user" }), two("b", { from: "a" })];
  expect(stages(rules, { partitionBy: undefined })).toEqual(["", "a", "b"]);
  expect(stages(rules, { partitionBy: undefined, partitions: 1 })).toEqual(["a b"]);
});
