import { explain, runRuleTests } from "@weir/authoring";
import { expect, test } from "vitest";
import { barsOf, dotsOf, moved, padded, Scale } from "../src/timeline/geometry.ts";
import { asLines, newSample, sampleOfTest } from "../src/trial/samples.ts";
import { jobs } from "../src/worker/jobs.ts";
import { shopEvents } from "./browser/browser.mjs";
import { ALL_RULES, order, SHARED_FILES, UNPAID } from "./scenarios.ts";

const trialOf = (sample, rule = UNPAID) => ({
  sample,
  rule,
  sources: [],
  shared: SHARED_FILES,
  functions: [],
});
const withoutLines = (story) =>
  JSON.parse(JSON.stringify(story, (name, value) => (name === "line" ? undefined : value)));
const sampleOf = (events, options = {}) => newSample("sample", asLines(events), options);

test("each scenario's test, tried and kept again, expects what it did", async () => {
  const sorted = (matches) => matches.map((match) => JSON.stringify(Object.entries(match).sort())).sort();
  for (const rule of ALL_RULES) {
    for (const written of rule.tests) {
      const kept = await jobs.keepTest({ trial: trialOf(sampleOfTest(written), rule), name: written.name });
      expect(kept.events).toEqual(written.events);
      expect(sorted(kept.matches)).toEqual(sorted(written.matches));
    }
  }
});

test("times that only the file reader understands are written out in a kept test", async () => {
  const rows = [0, 1, 2].map((minute) => `14.10.2025 09:0${minute};u1;order;1,5`);
  const sample = newSample("shop.csv", ["timestamp;userId;action;amount", ...rows].join("\n"), {});
  const kept = await jobs.keepTest({ trial: trialOf(sample), name: "kept" });
  expect(kept).toMatchObject({ matches: [{ orders: [0, 1, 2] }], outputs: [{ orders: 3, total: 4.5 }] });
  expect(runRuleTests({ ...UNPAID, tests: [kept] })[0].passed).toBe(true);
});

test("a late event reaches a rule that needs no time, as in the service, and can be kept in a test", async () => {
  const trial = trialOf(sampleOf([order(5), order(1, "u2")]), {
    id: "r",
    keyBy: "userId",
    pattern: [{ name: "any" }],
  });
  expect((await jobs.outcome(trial)).counts).toMatchObject({ match: 2, late: 0 });
  expect((await jobs.keepTest({ trial, name: "all" })).matches).toHaveLength(2);
  expect((await jobs.keepTest({ trial, name: "one", keyOf: 0 })).events).toEqual([order(5)]);
});

test("an event's story counts the other keys that share its window", async () => {
  const rule = {
    id: "r",
    keyBy: { expression: "upper(userId)" },
    windows: { all: { within: "1h", keyBy: [] } },
    pattern: [{ name: "third", where: "count($all) == 3" }],
  };
  const trial = trialOf(sampleOf([order(0), order(1, "u2"), order(2, "u3")]), rule);
  const outcome = await jobs.outcome(trial);
  expect(outcome.lanes).toEqual(["U3", "U1", "U2"]);
  const [scale, end] = [new Scale([outcome.span[1] - 36e5, outcome.span[1]], 600), outcome.span[1]];
  expect(barsOf(outcome, 0, scale)).toMatchObject([{ band: [scale.x(end - 36e5), scale.x(end)] }]);
  const { story } = await jobs.inspect({ trial, choice: { kind: "event", place: 2 } });
  expect(story.entries.map(({ type }) => type)).toContain("matched");
});

test("a sample with errors is not kept as a test that would fail", async () => {
  const trial = trialOf(sampleOf([order(0), { userId: "u1", action: "order" }]));
  await expect(jobs.keepTest({ trial, name: "kept" })).rejects.toThrow("would fail as a test");
});

test("an event's story, traced on its key alone, is the one that the whole sample gives", async () => {
  const events = shopEvents(80, 4, 40_000);
  for (let at = 5; at < events.length; at += 9)
    events.splice(at, 0, ...events.splice(at - (at % 2 ? 4 : 1), 1));
  const options = { lateness: "1m" };
  const trial = trialOf(sampleOf(events, options));
  expect((await jobs.outcome(trial)).counts.late).toBeGreaterThan(0);
  for (const place of events.keys()) {
    for (const kind of ["event", "attempt"]) {
      const { story } = await jobs.inspect({ trial, choice: { kind, place } });
      const whole = explain([UNPAID], events, { ...options, matchLateEvents: true, [kind]: place + 1 })
        .rules[0].story;
      expect(withoutLines(story)).toEqual(withoutLines(whole));
    }
  }
});

test("a disabled rule is tried, and compared, as it would run", async () => {
  const trial = trialOf(sampleOfTest(UNPAID.tests[0]), { ...UNPAID, enabled: false });
  expect((await jobs.outcome(trial)).counts.match).toBe(1);
  expect(await jobs.compare({ trial, before: UNPAID })).toMatchObject({
    lost: { count: 0 },
    matches: { after: 1 },
  });
});

test("a crowded lane draws no more marks than fit, and they account for everything", async () => {
  const outcome = await jobs.outcome(trialOf(sampleOf(shopEvents(5000, 1, 100_000))));
  const scale = new Scale(padded(outcome.span), 350);
  const [dots, bars] = [dotsOf(outcome, 0, scale, new Set()), barsOf(outcome, 0, scale)];
  const total = (marks) => marks.reduce((sum, { count }) => sum + count, 0);
  expect(Math.max(dots.length, bars.length)).toBeLessThanOrEqual(50);
  expect([total(dots), total(bars)]).toEqual([5000, outcome.counts.match]);
});

test("zooming holds its center still, and neither it nor panning leaves the sample", () => {
  expect(moved([0, 100], [0, 100], { factor: 0.5, center: 20 })).toEqual([10, 60]);
  expect(moved([10, 60], [0, 100], { shift: 90 })).toEqual([50, 100]);
  expect(moved([10, 60], [0, 100], { factor: 9 })).toEqual([0, 100]);
});
