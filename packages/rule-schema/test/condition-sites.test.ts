import { expect, test } from "vitest";
import { conditionSites, stepNames } from "../src/index.ts";

const step = (name) => ({ name, where: "x" });

const document = {
  filter: "x",
  pattern: [
    step("a"),
    { group: [step("b"), { anyOrder: [step("c"), step("d")] }, step("e")], times: 2, until: "x" },
    { ...step("f"), until: { type: "and", expressions: ["x"] } },
  ],
  having: "x",
  select: { "n/m": "x" },
};

test("each site can read what has come before it", () => {
  const sites = conditionSites(document).map(({ path, role, step, readable }) => [
    path,
    role,
    step,
    [...readable].join(""),
  ]);
  expect(sites).toEqual([
    ["/filter", "filter", undefined, ""],
    ["/pattern/0/where", "where", "a", "a"],
    ["/pattern/1/until", "until", undefined, "abcde"],
    ["/pattern/1/group/0/where", "where", "b", "ab"],
    ["/pattern/1/group/1/anyOrder/0/where", "where", "c", "abcd"],
    ["/pattern/1/group/1/anyOrder/1/where", "where", "d", "abcd"],
    ["/pattern/1/group/2/where", "where", "e", "abcde"],
    ["/pattern/2/where", "where", "f", "abcdef"],
    ["/pattern/2/until", "until", "f", "abcdef"],
    ["/having", "having", undefined, "abcdef"],
    ["/select/n~1m", "select", undefined, "abcdef"],
  ]);
  expect(stepNames(document)).toEqual([..."abcdef"]);
});

test("a faulty document gives the sites that it has", () => {
  const faulty = {
    filter: 5,
    pattern: [null, { name: 1, where: "x" }, { group: "b" }],
    having: "",
    select: { n: {} },
  };
  expect(conditionSites(faulty).map(({ path }) => path)).toEqual(["/pattern/1/where"]);
  expect(conditionSites("text")).toEqual([]);
});
