import { expect, test } from "vitest";
import { scratch } from "../../../../test/support/weir.ts";
import { INPUT_FORMATS } from "../../../events/src/read-options.ts";
import { INPUT_FORMATS as FLAG_FORMATS } from "../../src/flags/input.ts";
import { event, ndjson, PAIR, run, UNPAID } from "./support.ts";

const over = (rules, input, ...flags) => run(scratch({ "rules.json": rules }), flags, { input });

test("--input-format knows every format", () => {
  expect(FLAG_FORMATS).toEqual(INPUT_FORMATS);
});

test.each([
  [
    "Month,Day,Time,user,action\nMar,15,10:00:01,u,order\nMar,15,10:00:02,u,pay\n",
    "--time-parts",
    "Month,Day,Time",
    "--time-year",
    "2024",
  ],
  ["timestamp,user,action\n45366.41667824074,u,order\n45366.41668981482,u,pay\n", "--time-unit", "excel"],
  [
    "1710496801 u did order\n1710496802 u did pay\n",
    "--line-pattern",
    "(?<ts>\\d+) (?<user>\\w+) did (?<action>.*)",
  ],
  [
    JSON.stringify({
      a: [event(0, "x", "pay")],
      b: [event(1710496801, "u", "order"), event(1710496802, "u", "pay")],
    }),
    "--events-path",
    "b",
  ],
])("%j is refused with the flag that then reads it", (input, ...flags) => {
  const refused = over(PAIR, input);
  expect([refused.status, refused.stdout, refused.stderr]).toEqual([
    1,
    "",
    expect.stringContaining(flags[0]),
  ]);
  expect(over(PAIR, input, ...flags).results).toMatchObject([
    { type: "match", start: 1710496801000, end: 1710496802000 },
  ]);
});

test("digits below the millisecond order events within lateness", () => {
  const input = ndjson([
    event("2024-03-15T10:00:00.0009Z", "u", "pay"),
    event("2024-03-15T10:00:00.0001Z", "u", "order"),
  ]);
  expect(over(PAIR, input, "--lateness", "1s").results).toMatchObject([
    { start: 1710496800000, end: 1710496800000 },
  ]);
});

test("the summary counts the absences that only the end of the input decided", () => {
  const input = ndjson([event(0, "a", "order"), event(20_000, "b", "order"), event(21_000, "c", "order")]);
  const { results, stderr } = over(UNPAID, input, "--lateness", "1m");
  expect([results.length, stderr]).toEqual([
    3,
    expect.stringMatching(/2 absences were decided only by the end .*--keep-open/),
  ]);
  expect(over(UNPAID, input, "--keep-open").stderr).not.toContain("absence");
});

test("a late event reaches the rules that need no time, and is late only for others", () => {
  const paid = { id: "paid", pattern: [{ name: "p", where: "action == pay" }] };
  const input = ndjson([event(5, "u", "look"), event(1, "u", "pay")]);
  expect(over(paid, input).results).toMatchObject([{ rule: "paid" }]);
  expect(
    over([paid, PAIR], input)
      .results.map(({ type }) => type)
      .toSorted(),
  ).toEqual(["late", "match"]);
});

test("lists, conditions, windows and computed keys run, and the warnings of validate are shown", () => {
  const rules = [
    { id: "watched", list: ["ann"] },
    { id: "large", condition: "amount > 100" },
    {
      id: "total",
      keyBy: { expression: "lower(user)" },
      windows: { w: { within: "1h", where: "condition('large')" } },
      pattern: [{ name: "t", where: "lower(user) in list('watched') and sum($w.amount) > 500" }],
    },
    { ...PAIR, within: 3600 },
  ];
  const input = "Timestamp,User,Amount,action\n1,Ann,$300,x\n2,ANN,$50,x\n3,ann,$300,x\n";
  const { stdout, stderr } = over(rules, input, "--format", "text");
  expect(stdout).toMatch(/^match {2}total {2}lower\(user\)=ann .*\n.*amount=300.*\n\n$/);
  expect(stderr).toMatch(/^rules\.json:\d+:\d+: warning\[/);
});
