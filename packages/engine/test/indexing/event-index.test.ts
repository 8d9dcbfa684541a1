import { describe, expect, test } from "vitest";
import { foldCase, foldsSurely } from "../../src/indexing/fold-case.ts";
import { requiredLiterals } from "../../src/indexing/required-literals.ts";
import { parse, plainly, Rig } from "./support.ts";

const times = <Item>(count: number, make: (index: number) => Item): Item[] =>
  Array.from({ length: count }, (_, index) => make(index));

describe("among 200 tests, an event hits only the one that it passes", () => {
  test.each<[string, (index: number) => string, unknown]>([
    ["equalities", (i) => `kind == a and x == s${i}`, "s77"],
    ["lists", (i) => `x in [${i}, ${1000 + i}]`, 1077n],
    ["ranges", (i) => `${i} <= x < ${i + 1}`, 77],
    ["lower case", (i) => `lower(x) contains "<${i}>" or lower(x) contains "bot${i}/"`, "İ BOT77/1"],
    ["prefixes", (i) => `x startsWith ["/${i}/", "/old/${i}/"]`, `/77/${"/78/".repeat(50)}`],
    ["suffixes", (i) => `x endsWith ".${i}"`, `${".78".repeat(50)}.77`],
    ["regular expressions", (i) => `x matches "(?i)(get|put) /[a-z]+/k${i}[.]php"`, "PUT /a/\u212a77.PHP"],
    ["wildcards", (i) => `wildcard(x, "*/bin/?/t${i}.*")`, "/usr/bin/x/t77.sh"],
    ["address ranges", (i) => `inCidr(x, ["10.${i}.0.0/17", "2001:${i}::/32"])`, "10.77.127.1"],
  ])("%s", (_, condition, x) => {
    const rig = new Rig();
    const tests = times(200, (index) => rig.add(condition(index)));
    expect(rig.hits({ kind: "a", x })).toEqual([tests[77]]);
    expect(tests[77]?.passes(rig.lookUp({ kind: "a", x }))).toBe(true);
    for (const each of tests) rig.index.release(each);
    expect(rig.hits({ kind: "a", x })).toEqual([]);
  });
});

test("equal conditions share a test until its last user leaves, and its number is then reused", () => {
  const rig = new Rig();
  const [first, again, other] = [rig.add("x == 1"), rig.add("x == 1"), rig.add("x == 2")];
  expect(again).toBe(first);
  rig.index.release(first);
  expect(rig.hits({ x: 1 })).toEqual([first]);
  rig.index.release(first);
  expect([other.number, rig.add("x == 3").number, rig.add("x == 4").number]).toEqual([1, 0, 2]);
});

test("a test of nothing always passes", () => {
  const rig = new Rig();
  const always = rig.index.acquire([]);
  expect([always.exact, always.passes(rig.lookUp({}))]).toEqual([true, true]);
});

test("a computed value is worked out once an event, and only when a test needs it", () => {
  const rig = new Rig();
  for (let index = 0; index < 100; index++) rig.add(`abs(x) > ${index} and kind in [a, k${index}]`);
  expect([rig.hits({ kind: "b", x: -3 }).length, rig.evaluations]).toEqual([0, 0]);
  expect([rig.hits({ kind: "a", x: -3 }).length, rig.evaluations]).toEqual([3, 1]);
});

test("a host's function runs only when asked for, and once for all tests", () => {
  const rig = new Rig();
  const tests = times(3, (index) => rig.add(`x > ${index} and host(x) == 5`));
  const probe = rig.lookUp({ x: 5 });
  expect(rig.evaluations).toBe(0);
  expect(tests.map((each) => each.passes(probe))).toEqual([true, true, true]);
  expect(rig.evaluations).toBe(1);
});

test("a host's function is not taken for the built-in of its name", () => {
  const rig = new Rig({ wildcard: () => true });
  expect(rig.add('wildcard(x, "abc*")').passes(rig.lookUp({ x: "other" }))).toBe(true);
});

test("a test follows the changes of a shared list", () => {
  const rig = new Rig();
  const tests = ['x in list("l")', 'x startsWith list("l")', 'len(list("l")) > 0'].map((text) =>
    rig.add(text),
  );
  const passing = (probe = rig.lookUp({ x: "ab" })) => tests.map((each) => each.passes(probe));
  expect(passing()).toEqual([false, false, false]);
  rig.shared.list("l").replace(["ab"]);
  expect(passing()).toEqual([true, true, true]);
});

test("a condition with more alternatives or parts than the index takes is still right", () => {
  const rig = new Rig();
  const wide = rig.add(times(30, (at) => `(a${at} == 1 or b${at} == 1)`).join(" and "));
  const event = Object.fromEntries(times(30, (at) => [`${at % 2 ? "a" : "b"}${at}`, 1]));
  expect(wide.passes(rig.lookUp(event))).toBe(true);
  for (const name of Object.keys(event)) expect(wide.passes(rig.lookUp({ ...event, [name]: 0 }))).toBe(false);
});

test("a list contains a written list as one item", () => {
  const rig = new Rig();
  const listed = rig.add('x contains ["a", "b"]');
  for (const x of [["a"], [["a", "b"]], ['["a","b"]'], "b"]) {
    expect(listed.passes(rig.lookUp({ x }))).toBe(plainly(parse('x contains ["a", "b"]'), { x }));
  }
});

test("texts are still found when the automaton outgrows its table", () => {
  const rig = new Rig();
  const words = times(400, (index) => `<${index}${"-".repeat(100)}>`);
  const tests = words.map((word) => rig.add(`x contains "${word}"`));
  for (const _ of [1, 2]) expect(rig.hits({ x: words.join("") }).length).toBe(tests.length);
  expect(rig.hits({ x: words[399] })).toEqual([tests[399]]);
});

test.each([
  ["(GET|PUT) /a.*\\.php", [["GET /a", "PUT /a"], [".php"]]],
  ["[wW]get/\\d+", [["wget/", "Wget/"]]],
  ["^colou?r$", [["colour", "color"]]],
  ["(?:ab)+cde{0,2}", [["ab"], ["cd"]]],
  ["foo.*x|\\dbar", [["foo", "bar"]]],
  ["foo|\\d+", []],
  ["(foo)*", []],
  ["ab𐐀", [["ab𐐀"]]],
  ["(?i)ab𐐀éßcd", [["ab"], ["cd"]]],
  ["(?i)привет", [["привет"]]],
])("%s requires %j", (pattern, choices) => {
  expect(requiredLiterals(pattern).choices).toEqual(choices);
});

test("a regular expression need not run if it is only literals", () => {
  const rig = new Rig();
  const exact = (pattern: string) => rig.add(`x matches "${pattern}"`).exact;
  expect(["[wW]get/", "(ab|cd)e?"].map(exact)).toEqual([true, true]);
  expect(["^ab", "(?i)ab", "ab+", "ab.", "ab|c", "ab\ud801"].filter(exact)).toEqual([]);
});

test("all characters that (?i) takes as one fold alike", () => {
  const all = times(2 ** 16, (code) => String.fromCharCode(code));
  const cased = all.filter((character) => /[\p{Cased}\p{Cn}]/u.test(character));
  const byFold = new Map<number, string>();
  for (const character of cased.filter(foldsSurely)) byFold.set(foldCase(character.charCodeAt(0)), character);
  expect(byFold.size).toBeGreaterThan(1000);
  for (const [fold, character] of byFold) {
    const x = cased.filter((other) => foldCase(other.charCodeAt(0)) !== fold).join("");
    expect(plainly(parse(`x matches "(?i)${character}"`), { x }), character).toBe(false);
  }
});
