import fc from "fast-check";
import { RE2JS } from "re2js";
import { expect, test } from "vitest";
import { compileRegex } from "../src/regex/compile.ts";

// biome-ignore format: one family a line
const TOKENS = [
  ..."aabbkKsſß1_ -é😀\n",
  ..."..^$||(())[]]*+?{},:",
  "(?i)", "(?s)", "(?m)", "(?-i)", "(?i:", "(?:", "(?U)", "(?P<n>", "(?<m>", "(?=", "(?-)", "(?)",
  "{2}", "{0}", "{1,}", "{0,2}", "{2,1}", "{01}", "{,2}", "{40}", "{1001}", "*?",
  "[ab]", "[^a]", "[a-k]", "[^\\W]", "[\\d-]", "[]a]", "[^", "[[:alpha:]]", "[[:^upper:]]", "[:punct:]", "[:x:]",
  "\\d", "\\D", "\\w", "\\W", "\\s", "\\S", "\\b", "\\B", "\\A", "\\z", "\\Q", "\\E", "\\", "\\.", "\\n", "\\1", "\\Z",
  "\\141", "\\0", "\\x4b", "\\x{1F600}", "\\x{110000}", "\\pL", "\\p{Lu}", "\\P{Ll}", "\\p{^Latin}", "\\p{Nope}",
];

const patterns = fc.array(fc.constantFrom(...TOKENS), { maxLength: 7 }).map((tokens) => tokens.join(""));
const texts = fc
  .array(fc.constantFrom(..."aaabbkKKAsſß1_ -.]é😀\n"), { maxLength: 6 })
  .map((all) => all.join(""));

function byRe2(pattern) {
  try {
    return RE2JS.compile(pattern);
  } catch {
    return undefined;
  }
}

test("RE2 accepts the same patterns, and finds them in the same texts", () => {
  const agree = fc.property(patterns, fc.array(texts, { minLength: 8 }), (pattern, samples) => {
    const expected = byRe2(pattern);
    const found = compileRegex(pattern, 1e5);
    expect(typeof found === "function").toBe(expected !== undefined);
    if (expected)
      expect(samples.map((text) => found(text))).toEqual(samples.map((text) => expected.test(text)));
  });
  fc.assert(agree, { seed: 1, numRuns: Number(process.env.WEIR_CASES ?? 4000) });
});

test("a pattern whose automaton outgrows its room still answers rightly", () => {
  const fits = compileRegex("a[ab]{20}c", 4000);
  let seed = 1;
  const noise = Array.from({ length: 50_000 }, () => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed % 2 ? "a" : "b";
  }).join("");
  expect([`${noise}a${"b".repeat(20)}c`, `${noise}${"b".repeat(21)}c`].map(fits)).toEqual([true, false]);
});

test("groups nested past the limit are refused, and those at it are searched", () => {
  const nested = (depth) => compileRegex(`${"(".repeat(depth)}a${")+".repeat(depth)}`, 1e6);
  expect(nested(1000)("ba")).toBe(true);
  expect(nested(100_000)).toMatchObject({ code: "invalid-regex" });
});
