import fc from "fast-check";
import { expect, test } from "vitest";
import { createTimeReader } from "../src/index.ts";

/** The time as ISO text; null if unreadable. */
const read = (value, options) => new Date(createTimeReader(options)(value)).toJSON();

test.each([
  [1760171400123, undefined, "2025-10-11T08:30:00.123Z"],
  [" 1760171400123 ", undefined, "2025-10-11T08:30:00.123Z"],
  [1760171400.123, "s", "2025-10-11T08:30:00.123Z"],
  ["1760171400.1239", "s", "2025-10-11T08:30:00.123Z"],
  [1.001, "s", "1970-01-01T00:00:01.001Z"],
  [1760171400123999, "us", "2025-10-11T08:30:00.123Z"],
  ["1760171400123999999", "ns", "2025-10-11T08:30:00.123Z"],
  [1760171400123999999n, "ns", "2025-10-11T08:30:00.123Z"],
  ["-1", "ns", "1969-12-31T23:59:59.999Z"],
  ["5", "ns", "1970-01-01T00:00:00.000Z"],
  [new Date(5), "s", "1970-01-01T00:00:00.005Z"],
  ["1760171400123999999", "ms", null],
])("%o in the unit %s is %s", (value, timeUnit, expected) => {
  expect(read(value, { timeUnit })).toBe(expected);
});

test.each([
  ["2025-10-11", "2025-10-11T00:00:00.000Z"],
  ["2025-10-11 08:30", "2025-10-11T08:30:00.000Z"],
  ["2025-10-11 08:30:01,5", "2025-10-11T08:30:01.500Z"],
  ["2025-10-11T08:30:01.123999999Z", "2025-10-11T08:30:01.123Z"],
  ["2025-10-11T08:30:00+08:00", "2025-10-11T00:30:00.000Z"],
  ["2025-10-11 08:30:00 -0530", "2025-10-11T14:00:00.000Z"],
  ["2025-10-11 08:30:00+02", "2025-10-11T06:30:00.000Z"],
  ["2025-10-11 08:30:00 UTC", "2025-10-11T08:30:00.000Z"],
  ["2025-10-11T08:30:00+02:00[Europe/Berlin]", "2025-10-11T06:30:00.000Z"],
  ["20251011T083000Z", "2025-10-11T08:30:00.000Z"],
  ["2024-02-29T24:00:00", "2024-03-01T00:00:00.000Z"],
  ["2016-12-31T23:59:60Z", "2017-01-01T00:00:00.000Z"],
  ["0099-01-01", "0099-01-01T00:00:00.000Z"],
])("ISO %s is %s", (text, expected) => {
  expect(read(text)).toBe(expected);
});

// biome-ignore format: one kind a line
test.each([
  "2025-02-29", "1900-02-29", "2025-04-31", "2025-13-01", "2025-00-10", "2025-10-00",
  "2025-10-11T25:00", "2025-10-11T24:00:01", "2025-10-11T08:60", "2025-10-11T08:30:61", "2025-10-11T08:30:00+19:00",
  "2025-10-1", "2025-10-11T", "2025-10-11T08:3", "2025-10-11T08:30:0", "2025-10-11T08:30:00.", "2025-10-11T08:30:00Zx",
  "10/11/2025", "Oct 11 2025", "", " ", "1e3", "0x10",
  true, null, undefined, {}, Number.NaN, Number.POSITIVE_INFINITY, new Date(Number.NaN),
])("%o is unreadable", (value) => {
  expect([read(value), read(value, { timeZone: "Europe/Berlin" })]).toEqual([null, null]);
});

test.each([
  ["2025-07-01 12:00", "Europe/Berlin", "2025-07-01T10:00:00.000Z"],
  ["2025-01-01", "Europe/Berlin", "2024-12-31T23:00:00.000Z"],
  ["2025-03-30 02:30", "Europe/Berlin", "2025-03-30T01:30:00.000Z"],
  ["2025-10-26 02:30", "Europe/Berlin", "2025-10-26T00:30:00.000Z"],
  ["2025-10-26 03:00", "Europe/Berlin", "2025-10-26T02:00:00.000Z"],
  ["2025-11-02 01:30", "America/New_York", "2025-11-02T05:30:00.000Z"],
  ["2025-07-01 12:00Z", "Asia/Tokyo", "2025-07-01T12:00:00.000Z"],
  ["2025-07-01 12:00", "+05:45", "2025-07-01T06:15:00.000Z"],
])("%s in %s is %s", (text, timeZone, expected) => {
  expect(read(text, { timeZone })).toBe(expected);
});

test.each([
  ["dd/MMM/yyyy:HH:mm:ss Z", "10/Oct/2000:13:55:36 -0700", "2000-10-10T20:55:36.000Z"],
  ["[dd/MMM/yyyy:HH:mm:ss Z]", "[10/OCT/2000:13:55:36 +0000]", "2000-10-10T13:55:36.000Z"],
  ["EEE MMM dd HH:mm:ss.SSSSSS yyyy", "Wed Oct 11 14:32:52.123456 2000", "2000-10-11T14:32:52.123Z"],
  ["MMM d HH:mm:ss", "Feb  9 04:05:06", "2000-02-09T04:05:06.000Z"],
  ["MMM d HH:mm:ss", "Feb 29 04:05:06", "2000-02-29T04:05:06.000Z"],
  ["EEE, d MMM yyyy HH:mm:ss z", "Sat, 11 Oct 2025 08:30:00 PDT", "2025-10-11T15:30:00.000Z"],
  ["yyyy-MM-dd HH:mm VV", "2025-07-01 12:00 Europe/Berlin", "2025-07-01T10:00:00.000Z"],
  ["yyyy-MM-dd HH:mm z", "2025-07-01 12:00 IST", null],
  ["yyyyMMdd", 20251011, "2025-10-11T00:00:00.000Z"],
  ["yyyyMMdd", "2025111", null],
  ["yyyyMMddHHmmssSSS", "20251011083000123", "2025-10-11T08:30:00.123Z"],
  ["M/d/yy h:mm a", "1/2/69 12:05 AM", "1969-01-02T00:05:00.000Z"],
  ["M/d/yy h:mm a", "1/2/68 12:05 pm", "2068-01-02T12:05:00.000Z"],
  ["M/d/yy h:mm a", "1/2/25 13:05 PM", null],
  ["dd.MM.yyyy", "1.2.2025", "2025-02-01T00:00:00.000Z"],
  ["dd.MM.yyyy", "31.02.2025", null],
  ["dd.MM.yyyy", "01x02x2025", null],
  ["MMMM d, yyyy", "September 3, 2025", "2025-09-03T00:00:00.000Z"],
  ["yyyy年M月d日 H时", "2025年10月11日 8时", "2025-10-11T08:00:00.000Z"],
  ["yyyy-MM-dd'T'HH 'o''clock' XXX", "2025-10-11T08 o'clock +02:00", "2025-10-11T06:00:00.000Z"],
])("the format %s reads %o as %s", (timeFormat, value, expected) => {
  expect(read(value, { timeFormat })).toBe(expected);
});

test("a format without a year takes the one given, in the zone given", () => {
  const options = { timeFormat: "MMM d HH:mm:ss", timeYear: 2025, timeZone: "Asia/Shanghai" };
  expect([read("Oct 11 08:00:00", options), read("Feb 29 08:00:00", options)]).toEqual([
    "2025-10-11T00:00:00.000Z",
    null,
  ]);
});

test.each([
  [{ timeUnit: "sec" }, "s, ms, us and ns"],
  [{ timeZone: "Mars/Base" }, "Europe/Berlin"],
  [{ timeYear: 1.5 }, "whole number"],
  [{ timeFormat: "YYYY-MM-DD" }, "The year is yyyy"],
  [{ timeFormat: "yyyy-mm-dd" }, "MM is the month"],
  [{ timeFormat: "yyyy-MM-dd HH:MM" }, "month twice"],
  [{ timeFormat: "yyyy-MM-dd HH:mm:SS" }, "ss is the second"],
  [{ timeFormat: "yyyy-MM-dd hh:mm" }, "Use HH"],
  [{ timeFormat: "yyyy-MM-ddTHH" }, "'T'"],
  [{ timeFormat: "yyyy 'x" }, "never closed"],
  [{ timeFormat: "%Y-%m-%d" }, "strftime"],
  [{ timeFormat: "" }, "no date or time"],
])("%j is refused", (options, advice) => {
  expect(() => createTimeReader(options)).toThrow(advice);
});

test("ISO text reads as Date wrote it", () => {
  const reader = createTimeReader();
  const date = fc.date({ min: new Date("0000-01-01"), max: new Date("9999-12-31"), noInvalidDate: true });
  fc.assert(
    fc.property(date, (each) => reader(each.toISOString()) === each.getTime()),
    { seed: 3, numRuns: 2000 },
  );
});

test.each(["Europe/Berlin", "America/Sao_Paulo", "Australia/Lord_Howe", "Pacific/Apia"])(
  "wall times of %s read as Intl wrote them",
  (timeZone) => {
    const reader = createTimeReader({ timeZone });
    const format = new Intl.DateTimeFormat("sv-SE", { timeZone, dateStyle: "short", timeStyle: "medium" });
    // A year in which each of these changes its clocks, and Samoa skips a day.
    for (let time = Date.UTC(2011, 0, 20); time < Date.UTC(2012, 0, 20); time += 173 * 60_000) {
      const text = format.format(time);
      const found = reader(text);
      if (found !== time) expect([found < time, format.format(found)]).toEqual([true, text]);
    }
    expect(reader(format.format(Date.UTC(2011, 5, 1)))).toBe(Date.UTC(2011, 5, 1));
  },
);
