import { type Expression, printExpression } from "@weir/conditions";
import fc from "fast-check";
import { expect, test } from "vitest";
import type { Test } from "../../src/indexing/event-index.ts";
import { parse, plainly, Rig } from "./support.ts";

const RUNS = Number(process.env.WEIR_INDEX_RUNS ?? 150);
const quote = (value: unknown): string => JSON.stringify(value);
const joined = (item: fc.Arbitrary<string>, minLength: number, maxLength: number, separator = "") =>
  fc.array(item, { minLength, maxLength }).map((items) => items.join(separator));
const spaced = (...parts: (string | fc.Arbitrary<string>)[]) =>
  fc
    .tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part)))
    .map((all) => all.join(""));
const oneOrList = (item: fc.Arbitrary<string>) => fc.oneof(item, spaced("[", joined(item, 1, 4, ", "), "]"));

/** İ grows in lower case and ß in upper case; K and ſ fold to ASCII; Σ depends on its place; 𐐀 has two units. */
const letter = fc.oneof(
  { weight: 6, arbitrary: fc.constantFrom(..."abAk") },
  { weight: 1, arbitrary: fc.constantFrom(..."İiı\u0307ßẞsS\u212aſΣσς𐐀𐐨 1.]{\n") },
);
const text = joined(letter, 0, 9);
const piece = joined(letter, 1, 3);
const number = fc.constantFrom(-1e15, -2, -0.5, 0, 1e-9, 1, 1.5, 2, 7, 100, 2 ** 53 - 1, 1e20);
const spelling = fc.constantFrom(
  "1",
  "1.0",
  "1e0",
  "-0",
  "2",
  "9007199254740992",
  "9007199254740993",
  "1e999",
);
const scalar = fc.oneof(fc.constantFrom("a", "b", "ab", "", true, false, null), number, spelling);
const address = fc.constantFrom(
  "10.0.0.1",
  "10.0.1.1",
  "10.129.0.0",
  "::ffff:10.0.0.1",
  "2001:db8::1",
  "::",
  "10.0.0",
);
const range = fc.constantFrom(
  ...["10.0.0.0/8", "10.0.0.0/9", "10.0.0.0/16", "10.0.0.0/24", "10.0.0.1", "10.0.0.9/28", "0.0.0.0/0"],
  ...["::/0", "::/96", "2001:db8::/32", "2001:db8::/127", "2000::/3"],
);

const { pattern } = fc.letrec<{ pattern: string; atom: string }>((tie) => ({
  atom: fc.oneof(
    { maxDepth: 2 },
    { weight: 8, arbitrary: piece.map((part) => part.replace(".", "\\.")) },
    {
      weight: 2,
      arbitrary: fc.constantFrom(
        ...[
          ".",
          "[ab]",
          "[aA]",
          "[^a]",
          "[a-k]",
          "[]a]",
          "[\\]|]",
          "[[:alpha:]]",
          "[+-[:alpha:]|b]",
          "[ſ𐐀]",
          "\\w",
        ],
        ...[
          "\\pL",
          "\\p{Lu}",
          "\\x61",
          "\\x{61}",
          "\\141",
          "\\n",
          "\\Qa.\\E",
          "a\\Q\\E",
          "\\b",
          "^",
          "$",
          "\\z",
        ],
        ...["a(?i)", "b(?-i)", "a{01}", "a{,2}", "\\{"],
      ),
    },
    spaced(fc.constantFrom("(", "(?:", "(?i:"), tie("pattern"), ")"),
  ),
  pattern: joined(
    joined(
      spaced(
        tie("atom"),
        fc.constantFrom(..."       ?*+", "+?", "{2}", "{0,2}").map((it) => it.trim()),
      ),
      1,
      3,
    ),
    1,
    2,
    "|",
  ),
}));

const value = fc.constantFrom("x", "x", "y", "lower(x)", "upper(x)", "trim(y)", "host(x)");
const comparisons = {
  equalities: fc.oneof(
    spaced(value, fc.constantFrom(" == ", " != "), scalar.map(quote)),
    spaced(value, " in [", joined(scalar.map(quote), 1, 5, ", "), "]"),
    fc.constantFrom("x", "y"),
  ),
  ranges: fc.oneof(
    spaced(
      fc.constantFrom("x", "y", "x + y"),
      fc.constantFrom(" < ", " <= ", " > ", " >= "),
      number.map(quote),
    ),
    spaced(number.map(quote), fc.constantFrom(" < x <= ", " <= x < "), number.map(quote)),
  ),
  texts: spaced(
    value,
    fc.constantFrom(" contains ", " startsWith ", " endsWith "),
    oneOrList(fc.oneof({ weight: 5, arbitrary: piece }, { weight: 1, arbitrary: spelling }).map(quote)),
  ),
  "regular expressions": spaced(
    value,
    " matches ",
    oneOrList(spaced(fc.constantFrom("", "(?i)"), pattern).map(quote)),
  ),
  wildcards: spaced(
    "wildcard(",
    value,
    ", ",
    oneOrList(joined(fc.oneof(piece, fc.constantFrom("*", "*", "?")), 1, 4).map(quote)),
    ")",
  ),
  addresses: spaced("inCidr(", value, ", ", oneOrList(range.map(quote)), ")"),
};

const oddNumber = fc.constantFrom(1n, 2n ** 53n + 1n, 2 ** 53, -0, Number.NaN, Infinity, -Infinity);
const odd = fc.oneof(
  scalar,
  oddNumber,
  fc.array(fc.oneof(scalar, piece, fc.array(piece, { maxLength: 1 })), { maxLength: 3 }),
);
const fieldValues = {
  equalities: odd,
  ranges: fc.oneof(number, odd),
  texts: fc.oneof(text, joined(letter, 30, 40), odd),
  "regular expressions": fc.oneof(text, joined(letter, 20, 40)),
  wildcards: text,
  addresses: fc.oneof(address, address, odd),
};

function conditionsOf(comparison: fc.Arbitrary<string>): fc.Arbitrary<Expression> {
  const clause = fc.oneof(comparison, spaced("(", joined(comparison, 2, 3, " or "), ")"));
  const all = joined(clause, 1, 4, " and ");
  return fc.oneof(comparison, comparison, all, joined(all, 2, 2, " or ")).map(parse);
}

/** Tests come and go between the events, and each must answer as its condition alone would. */
function holdToPlainEvaluation(comparison: fc.Arbitrary<string>, field: fc.Arbitrary<unknown>): void {
  const round = fc.record({
    added: fc.array(conditionsOf(comparison), { minLength: 2, maxLength: 8 }),
    removed: fc.array(fc.nat(), { maxLength: 4 }),
    events: fc.array(fc.record({ x: field, y: field }), { minLength: 4, maxLength: 8 }),
  });
  let passed = 0;
  const property = fc.property(fc.array(round, { minLength: 1, maxLength: 3 }), (rounds) => {
    const rig = new Rig();
    const live: [Expression, Test<never>][] = [];
    for (const { added, removed, events } of rounds) {
      for (const condition of added) live.push([condition, rig.index.acquire([condition])]);
      for (const at of removed)
        for (const [, gone] of live.splice(at % live.length, 1)) rig.index.release(gone);
      for (const event of events) {
        const probe = rig.lookUp(event);
        const hits = rig.index.listHits();
        const held = new Set(
          live.map(([, each]) => each).filter(({ number }) => rig.index.hits.has(number, probe.serial)),
        );
        expect(hits.length === held.size && hits.every((hit) => held.has(hit))).toBe(true);
        for (const [condition, each] of live) {
          const expected = plainly(condition, event);
          if (expected) passed++;
          if (each.passes(probe) !== expected) {
            expect.fail(`${printExpression(condition)} is ${expected} of ${fc.stringify(event)}`);
          }
        }
      }
    }
  });
  fc.assert(property, { seed: 14, numRuns: RUNS, endOnFailure: true });
  expect(passed).toBeGreaterThan(RUNS / 2);
}

test.each(Object.keys(comparisons) as (keyof typeof comparisons)[])(
  "%s answer as plain evaluation does",
  (kind) => {
    holdToPlainEvaluation(comparisons[kind], fieldValues[kind]);
  },
);

test("mixed conditions answer as plain evaluation does", () => {
  holdToPlainEvaluation(fc.oneof(...Object.values(comparisons)), fc.oneof(...Object.values(fieldValues)));
});
