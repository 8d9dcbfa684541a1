import fc from "fast-check";
import { expect, test } from "vitest";
import { formatDuration, nearest, parseDuration, pointer } from "../src/index.ts";

// biome-ignore format: a table
test.each([
  [250, 250], [0, 0], ["0", 0], ["0s", 0], ["1500", 1500], ["500ms", 500], ["1.1s", 1100], ["1h30m", 5_400_000],
  ["1m1ms", 60_001], ["2d", 172_800_000], ["PT10M", 600_000], ["PT0.5S", 500], ["P1W", 604_800_000], ["P1DT1H", 90_000_000],
])("%j is %d ms", (value, milliseconds) => expect(parseDuration(value)).toBe(milliseconds));

test.each([
  "",
  "s",
  "P",
  "PT",
  "P1DT",
  "P1M",
  "P1Y",
  "-1s",
  "1 s",
  "1S",
  "30m1h",
  "1s\n",
  -1,
  Number.NaN,
  null,
  {},
])("%j is no duration", (value) => expect(parseDuration(value)).toBeUndefined());

test("a formatted duration is short, and parses back", () => {
  expect([0, 0.5, 1500, 5_400_000, 86_400_000].map(formatDuration)).toEqual([
    "0ms",
    "0.5ms",
    "1s500ms",
    "1h30m",
    "1d",
  ]);
  const parsesBack = (milliseconds) => parseDuration(formatDuration(milliseconds)) === milliseconds;
  fc.assert(fc.property(fc.maxSafeNat(), parsesBack), { seed: 1 });
});

test.each([
  ["wihtin", "within"],
  ["KEY_BY", "keyBy"],
  ["time", "times"],
  ["owner", undefined],
  ["b", undefined],
  ["", undefined],
])("the word nearest to %j is %j", (word, meant) => {
  expect(nearest(word, ["a", "within", "keyBy", "times", "timeouts"])).toBe(meant);
});

test("a pointer escapes its parts", () => {
  expect([pointer(), pointer("select", "a/b~c", 0)]).toEqual(["", "/select/a~1b~0c/0"]);
});
