import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createLiveTimeReader, InputReport, MAX_WAITING_BYTES, WaitingEvents } from "../src/index.ts";

const ISO = "2027-01-15T08:00:00.250Z";
const NOW = Date.parse(ISO);

describe("the time of a live event", () => {
  test.each([
    [{ timestamp: NOW }, NOW],
    [{ timestamp: NOW / 1000 }, NOW],
    [{ timestamp: `${NOW / 1000}` }, NOW],
    [{ timestamp: NOW * 1000 }, NOW],
    [{ timestamp: `${NOW}000000` }, NOW],
    [{ timestamp: 1000 }, 1000],
    [{ timestamp: 1_500_000_000 }, 1_500_000_000],
    [{ timestamp: "2001-01-01T00:00:00Z" }, 978_307_200_000],
    [{ timestamp: "soon", time: ISO }, Number.NaN],
    [{ "@timestamp": ISO, time: NOW + 1 }, NOW],
    [{ time: 0.25, ts: NOW / 1000 }, NOW],
    [{ date: "2027-01-15 08:00:00.250" }, NOW],
    [{ date: "2027-01-15", time: "08:00:00" }, undefined],
    [{ time: 1500, ts: [NOW], date: 20_270_115 }, undefined],
  ])("in %j is %d", (event, time) => {
    expect(createLiveTimeReader({})(event, NOW + 5000, true)).toBe(time);
  });

  test("is guessed only where no option says it, and a rule needs it", () => {
    expect(createLiveTimeReader({})({ time: ISO }, NOW, false)).toBeUndefined();
    expect(createLiveTimeReader({ timeField: "at" })({ time: ISO }, NOW, true)).toBeUndefined();
    expect(createLiveTimeReader({ timeField: "at" })({ at: NOW / 1000 }, NOW, true)).toBe(NOW);
    expect(createLiveTimeReader({ timeUnit: "ms" })({ timestamp: 1_800_000_000 }, NOW, true)).toBe(1.8e9);
    expect(createLiveTimeReader({ timeFormat: "yyyyMMdd" })({ date: "20270115" }, NOW, true)).toBeUndefined();
    expect(createLiveTimeReader({ timeFormat: "yyyyMMddHH" })({ date: "2027011508" }, NOW, true)).toBe(
      NOW - 250,
    );
  });
});

describe("the report of missed events", () => {
  const messages = (notices) => notices.map(({ message }) => message);

  test("tells each kind at once and then once a minute, with the setting that helps", () => {
    const report = new InputReport();
    expect(report.due(NOW, NOW)).toEqual([]);
    report.late(4200);
    expect(messages(report.due(NOW, NOW))).toEqual([expect.stringMatching(/^1 event .* --lateness by 5s/)]);
    report.late(10);
    report.late(20);
    report.untimed();
    report.rejected("future-time");
    expect(messages(report.due(NOW + 1000, NOW))).toEqual([
      expect.stringContaining("--time-field"),
      expect.stringContaining("--max-ahead"),
    ]);
    expect(report.due(NOW + 60_000, NOW)).toMatchObject([{ fields: { late: 2, lateBy: 20 } }]);
    expect(report.due(NOW + 600_000, NOW)).toEqual([]);
  });

  test("blames a watermark that is ahead of the clock, and not the lateness", () => {
    const report = new InputReport({ resetAdvice: "Reset it." });
    report.late(86_400_000);
    const [stuck, late] = messages(report.due(NOW, NOW + 86_400_000));
    expect(stuck).toMatch(/1d ahead .* Reset it\.$/);
    expect(late).not.toContain("--lateness");
  });
});

test("waiting events come out by time, and equal times by arrival", () => {
  const property = fc.property(fc.array(fc.option(fc.nat(9)), { maxLength: 200, size: "max" }), (steps) => {
    const waiting = new WaitingEvents();
    const model = [];
    for (const [item, time] of [...steps, ...steps.map(() => null)].entries()) {
      if (time !== null) {
        waiting.add(item, time, item);
        model.push({ item, time });
        model.sort((a, b) => a.time - b.time);
      } else if (model.length > 0) expect(waiting.shift()).toMatchObject(model.shift());
    }
    expect(waiting.room).toBe(MAX_WAITING_BYTES);
  });
  fc.assert(property, { seed: 7, numRuns: 50 });
});
