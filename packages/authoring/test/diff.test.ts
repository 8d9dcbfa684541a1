import { describe, expect, test } from "vitest";
import { diffRules, renderDiff } from "../src/index.ts";

const events = [5, 50, 500, 7].map((v, timestamp) => ({ timestamp, v }));
const single = (where, more = {}) => ({ id: "r", pattern: [{ name: "a", where }], ...more });
const pair = {
  id: "r",
  within: 100,
  pattern: [
    { name: "a", where: "v < 10" },
    { name: "b", where: "v > 100" },
  ],
};
const compared = (before, after, options) => diffRules([before], [after], events, options).rules[0];

test("lists the matches gained and lost", () => {
  const diff = diffRules([single("v < 100")], [single("v > 10")], events);
  expect(renderDiff(diff)).toBe(`r: changed pattern; would lose its partial matches (0 after these events)
  3 → 2 matches: 1 gained, 2 lost, 0 changed
  + from time 2  a #3
  - from time 0  a #1
  - from time 3  a #4

1 of 1 rule affected; on 4 events, 1 match gained, 2 lost, 0 changed.
`);
  expect(diff.rules[0].gained.examples[0].events).toEqual({ a: [events[2]] });
});

test("counts all, and lists as many as asked", () => {
  expect(compared(single("v > 0"), single("v < 0"), { examples: 1 }).lost).toMatchObject({
    count: 4,
    examples: [{ start: 0 }],
  });
});

test("takes the same events under another name or output for a changed match", () => {
  const renamed = { id: "r", pattern: [{ name: "b", where: "v > 100" }] };
  for (const after of [renamed, single("v > 100", { select: { v: "v" } })]) {
    expect(compared(single("v > 100"), after)).toMatchObject({
      gained: { count: 0 },
      lost: { count: 0 },
      changed: { count: 1 },
    });
  }
});

test("pairs matches that the versions report at different moments", () => {
  const absence = (within) => ({
    id: "r",
    within,
    pattern: [{ name: "a" }, { name: "x", contiguity: "notFollowedBy", where: "v < 0" }],
  });
  expect(compared(absence(1), absence(100))).toMatchObject({
    matches: { before: 4, after: 4 },
    gained: { count: 0 },
    lost: { count: 0 },
  });
});

test("tells which rules would lose their partial matches, and how many", () => {
  const verdict = (after) =>
    diffRules([pair], after, events).rules.map(
      ({ change, partialMatchesLost }) => `${change} ${partialMatchesLost}`,
    );
  expect(verdict([pair])).toEqual(["unchanged 0"]);
  expect(verdict([{ ...pair, within: "100ms", description: "the same" }])).toEqual(["updated 0"]);
  expect(verdict([{ ...pair, within: 200 }])).toEqual(["restarted 1"]);
  expect(verdict([{ ...pair, id: "other" }])).toEqual(["removed 1", "added 0"]);
});

test("follows a change into the rules that read the changed one", () => {
  const reader = { id: "reader", from: "r", pattern: [{ name: "m" }] };
  const source = (where) => single(where, { select: { v: "v" } });
  const { rules } = diffRules([source("v > 10"), reader], [source("v > 100"), reader], events);
  expect(rules[1]).toMatchObject({ change: "unchanged", gained: { count: 0 }, lost: { count: 1 } });
});

test("tells apart the matches of a from rule whose events look alike", () => {
  const reader = { id: "reader", from: "r", pattern: [{ name: "m" }] };
  const { rules } = diffRules([single("v == 5"), reader], [single("v == 7"), reader], events);
  expect(rules[1]).toMatchObject({ gained: { count: 1 }, lost: { count: 1 } });
});

test("counts a bad or late event once", () => {
  const { errors, late } = diffRules([pair], [pair], [...events, { v: 1 }, { timestamp: 0 }]);
  expect([errors, late]).toMatchObject([[{ code: "missing-time", count: 1 }], 1]);
});

describe("windows and shared documents", () => {
  const input = ["a", "b", "c"].map((kind, timestamp) => ({ kind, timestamp }));

  test("a changed list shows in the rules that read it, and restarts none", () => {
    const set = (list) => [
      { id: "kinds", list },
      { id: "known", condition: "kind in list('kinds')" },
      { id: "r", pattern: [{ name: "a", where: "condition('known')" }] },
    ];
    const diff = diffRules(set(["a", "b"]), set(["c", "b", "d"]), input);
    expect(diff.shared).toEqual([
      { id: "kinds", kind: "list", change: "changed", items: { added: 2, removed: 1 } },
    ]);
    expect(diff.rules).toMatchObject([
      { rule: "r", change: "unchanged", gained: { count: 1 }, lost: { count: 1 } },
    ]);
    expect(renderDiff(diff)).toContain(
      'kinds: list changed; 2 items added, 1 removed\n\nr: unchanged, but it reads "kinds", which changed\n',
    );
    expect(diffRules(set(["a", "b"]), set(["b", "a"])).shared).toEqual([]);
  });

  test("tells which windows an edit would empty", () => {
    const windowed = (least, more) => [
      {
        id: "r",
        windows: { w: { within: "30d" } },
        pattern: [{ name: "a", where: `count($w) > ${least}` }],
        ...more,
      },
    ];
    expect(diffRules(windowed(1), windowed(2), input).rules).toMatchObject([
      { windowsEmptied: [], lost: { count: 1 } },
    ]);
    expect(renderDiff(diffRules(windowed(1), windowed(1, { filter: "v > 1" })))).toContain(
      'would empty the window "w"',
    );
  });
});
