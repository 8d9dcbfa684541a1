import { expect, test } from "vitest";
import { a, faultsOf, ruleOf, ruleWhere, single, textsOf } from "./documents.ts";

const step = (properties) => ruleOf([{ name: "first" }, { ...a, ...properties }]);
const rule = (properties) => ruleOf([a], properties);

test("a fault of shape is one diagnostic, in the author's words", () => {
  const documents = {
    "not an object": null,
    "an array of rules": [],
    "no id": { pattern: [a] },
    "a misspelt required property": { id: "r", patern: [a] },
    "another tool's word": rule({ partition_by: "user" }),
    "nothing near": rule({ owner: "payments" }),
    "an engine option": rule({ lateness: "5s" }),
    "a number as id": { id: 7, pattern: [a] },
    "a step without an array": ruleOf(a),
    "no steps": ruleOf([]),
    "a step that is text": ruleOf(["a"]),
    "a misspelt group": ruleOf([{ gruop: [a] }]),
    "a misspelt step property": step({ wehre: "x" }),
    "a value as a property": step({ consecutive: true }),
    "a misspelt contiguity": step({ contiguity: "FOLLOWED_BY" }),
    "an unknown contiguity": step({ contiguity: "later" }),
    "a count in quotes": step({ times: "3" }),
    "a count of zero": step({ times: 0 }),
    "a fraction": step({ times: { min: 1.5 } }),
    "a range without min": step({ times: { max: 3 } }),
    "a flag in quotes": step({ optional: "true" }),
    null: rule({ within: null }),
    "a unit spelt out": rule({ within: "90 minutes" }),
    "a misspelt unit": rule({ within: "10secnds" }),
    "an unknown unit": rule({ within: "10x" }),
    "no unit": rule({ within: "10" }),
    "no length": rule({ within: "0s" }),
    months: rule({ within: "P1M" }),
    "a misspelt strategy": rule({ afterMatch: "skipPastLast_events" }),
    "a strategy without its step": rule({ afterMatch: "skipToFirst" }),
    "a misspelt step to skip to": ruleOf([{ name: "login" }], {
      afterMatch: { strategy: "skipToFirst", step: "logn" },
    }),
    "a key that is a number": rule({ keyBy: ["user", 1] }),
    "an output that is no expression": rule({ select: { n: 1 } }),
    "an empty condition": ruleWhere(""),
    "a condition of no kind": ruleWhere({ amount: 5 }),
    "a tree's type in capitals": ruleWhere({ type: "AND", expressions: ["x"] }),
    "a bare group in a group": ruleWhere({ type: "and", expressions: [{ type: "or", expressions: ["x"] }] }),
    "a bare field test": ruleWhere(single("number", ">", [1]).detail),
    "one equals sign": ruleWhere(single("number", "=", [1])),
    "an unknown operation": ruleWhere(single("number", "~", [1])),
    "a value without an array": ruleWhere(single("number", ">", 1)),
    "a null value": ruleWhere(single("string", "==", [null])),
    "a value of another type": ruleWhere(single("number", ">", ["18"])),
    "a position without an array": rule({ tests: [{ name: "t", events: [{}], matches: [{ a: 0 }] }] }),
    "a test that expects nothing": rule({ tests: [{ name: "t", events: [] }] }),
  };
  const lines = Object.entries(documents).map(
    ([name, document]) => `${name}: ${textsOf(document).join(" AND ")}`,
  );
  expect(lines.join("\n")).toMatchInlineSnapshot(`
    "not an object: A rule must be an object, not null. Write, for example, { "id": "large", "pattern": [{ "name": "payment", "where": "amount > 100" }] }.
    an array of rules: A rule must be an object, not an empty array. Give the rules of an array one by one.
    no id: A rule needs "id". Add it, as in "id": "unpaid-orders".
    a misspelt required property: A rule has no property "patern". Did you mean "pattern"?
    another tool's word: A rule has no property "partition_by". Did you mean "keyBy"?
    nothing near: A rule has no property "owner". Remove it, or move it into "meta".
    an engine option: "lateness" has no meaning on a rule. It is an option of the engine: give it to createEngine, as a flag, or in a test's "options".
    a number as id: "id" must be one id, as text, not 7. Write "7", in quotes.
    a step without an array: "pattern" must be an array of one or more steps, not an object. Put [ and ] around it.
    no steps: "pattern" must be an array of one or more steps, not an empty array. Write, for example, [{ "name": "login", "where": "action == login" }].
    a step that is text: Each item of "pattern" must be a step, not "a". Write, for example, { "name": "login", "where": "action == login" }.
    a misspelt group: A group has no property "gruop". Did you mean "group"?
    a misspelt step property: A step has no property "wehre". Did you mean "where"?
    a value as a property: "consecutive" has no meaning on a step. Write "repeat": "consecutive".
    a misspelt contiguity: "contiguity" must be "followedBy", "next", "followedByAny", "notNext" or "notFollowedBy", not "FOLLOWED_BY". Did you mean "followedBy"?
    an unknown contiguity: "contiguity" must be "followedBy", "next", "followedByAny", "notNext" or "notFollowedBy", not "later". Write, for example, "followedBy".
    a count in quotes: "times" must be a count of 1 or more, or a range such as { "min": 2, "max": 4 }, not "3". Write 3, without quotes.
    a count of zero: "times" must be a count of 1 or more, or a range such as { "min": 2, "max": 4 }, not 0. For an event that must not occur, use "notFollowedBy".
    a fraction: "min" must be a whole number of 0 or more, not 1.5. Write, for example, 2.
    a range without min: "times" needs "min". Add it, as in "min": 2.
    a flag in quotes: "optional" must be true or false, not "true". Write true, without quotes.
    null: "within" must be a duration above zero, not null. Leave it out.
    a unit spelt out: "within" must be a duration above zero, not "90 minutes". Did you mean "1h30m"?
    a misspelt unit: "within" must be a duration above zero, not "10secnds". Did you mean "10s"?
    an unknown unit: "within" must be a duration above zero, not "10x". Write milliseconds, or text such as "30s", "1h30m" or "PT10M". The units are d, h, m, s and ms.
    no unit: "within" must be a duration above zero, not "10". Add a unit, as in "10s" or "10ms".
    no length: "within" must be a duration above zero, not "0s". Give it a length, or leave it out.
    months: "within" must be a duration above zero, not "P1M". Months and years vary in length: write "P30D", or "PT10M" for minutes.
    a misspelt strategy: "afterMatch" must be "noSkip", "skipToNext", "skipPastLastEvent", or an object with a "strategy" and a "step", not "skipPastLast_events". Did you mean "skipPastLastEvent"?
    a strategy without its step: "afterMatch" must be "noSkip", "skipToNext", "skipPastLastEvent", or an object with a "strategy" and a "step", not "skipToFirst". Name the step: { "strategy": "skipToFirst", "step": "…" }.
    a misspelt step to skip to: The rule has no step "logn". Did you mean "login"?
    a key that is a number: Each item of "keyBy" must be a field's name or path, or { "expression": … }, not 1. Write "1", in quotes.
    an output that is no expression: "n" must be an expression in a string, not 1. Write "1", in quotes.
    an empty condition: "where" must be an expression string, or a tree whose "type" is "and", "or", "not", "single" or "composite", not "". Write, for example, "amount > 100".
    a condition of no kind: "where" must be an expression string, or a tree whose "type" is "and", "or", "not", "single" or "composite". Write, for example, "amount > 100".
    a tree's type in capitals: "type" must be "and", "or" or "not", not "AND". Did you mean "and"?
    a bare group in a group: A group of conditions inside another must be the "detail" of a "composite". Write { "type": "composite", "detail": { … } } around it.
    a bare field test: A field test must be the "detail" of a "single". Write { "type": "single", "detail": { … } } around it.
    one equals sign: "operation" must be "==", "!=", "in", "not in", "<", "<=", ">", ">=", "range", "contains", "startsWith", "endsWith", "matches" or "exists", not "=". Did you mean "=="?
    an unknown operation: "operation" must be "==", "!=", "in", "not in", "<", "<=", ">", ">=", "range", "contains", "startsWith", "endsWith", "matches" or "exists", not "~". Write, for example, "==".
    a value without an array: "values" must be an array of values, not 1. Put [ and ] around it.
    a null value: Each item of "values" must be text, a number, true or false, not null. Test for a missing value with the operation "exists".
    a value of another type: "18" does not fit the type "number". Write a number, or change "fieldType".
    a position without an array: "a" must be an array of positions, not 0. Put [ and ] around it.
    a test that expects nothing: A test needs "matches". Add it, as in "matches": []."
  `);
});

test.each(["", "a\u0000b", "line\nbreak", "\u009b", "lone \ud800", "x".repeat(201)])(
  "the id %j is refused",
  (id) => {
    expect(faultsOf({ id, pattern: [a] })).toEqual(["invalid-id /id"]);
    expect(faultsOf(rule({ from: id }))).toEqual(["invalid-id /from"]);
  },
);

test("an id's length is counted in characters", () => {
  expect(faultsOf({ id: "😀".repeat(200), pattern: [a] })).toEqual([]);
});

test("__proto__ is an ordinary name", () => {
  const valid = `{ "id": "__proto__", "meta": { "__proto__": { "x": 1 } }, "pattern": [{ "name": "__proto__" }],
    "select": { "__proto__": "x" }, "tests": [{ "name": "t", "events": [{}], "matches": [{ "__proto__": [0] }] }] }`;
  expect(faultsOf(JSON.parse(valid))).toEqual([]);

  const faulty = `{ "id": "r", "__proto__": { "within": 1 }, "pattern": [{ "name": "a", "constructor": 1 }],
    "select": { "__proto__": 5 }, "tests": [{ "name": "t", "events": [{}], "matches": [{ "__proto__": [0] }] }] }`;
  expect(faultsOf(JSON.parse(faulty))).toEqual([
    "unknown-property /__proto__",
    "unknown-property /pattern/0/constructor",
    "wrong-type /select/__proto__",
    "unknown-step /tests/0/matches/0/__proto__",
  ]);
});

test("a property that is undefined counts as absent", () => {
  expect(faultsOf(ruleOf([{ ...a, where: undefined }], { within: undefined }))).toEqual([]);
  expect(faultsOf({ id: undefined, pattern: [a] })).toEqual(["missing-property"]);
});
