import { afterEach, expect, test, vi } from "vitest";
import { describeMissingTime } from "../src/index.ts";
import { read, ruleWhere } from "./support/read.ts";

const stamped = (values, options) =>
  read(values.map((timestamp) => JSON.stringify({ timestamp })).join("\n"), options);
const iso = async (values, options) => {
  const { records, refusal } = await stamped(values, options);
  return (
    refusal ??
    records.map((record) => record.message ?? new Date(record.time).toISOString().replace(".000", ""))
  );
};

afterEach(() => vi.useRealTimers());

test.each([
  "2024-03-15T14:05:09Z",
  "2024-03-15 14:05:09",
  "2024-03-15 15:05:09,000 +0100",
  "2024-3-15 14:05:09",
  "2024/03/15 14:05:09.000",
  "2024.03.15 14:05:09",
  "2024年3月15日 14:05:09",
  "15/03/2024 14:05:09",
  "15-03-2024 14:05:09",
  "15.03.2024, 14:05:09",
  "3/15/2024, 2:05:09 PM",
  "3/15/24 2:05:09\u202fpm",
  "14:05:09 15/03/2024",
  "15 Mar 2024 14:05:09",
  "15-MAR-24 14:05:09",
  "15. März 2024 14:05:09",
  "March 15th, 2024 at 2:05:09 p.m.",
  "Fri, 15 Mar 2024 14:05:09 GMT",
  "Fri, 15 Mar 2024 10:05:09 EDT",
  "Fri Mar 15 14:05:09 UTC 2024",
  "Fri Mar 15 2024 15:05:09 GMT+0100 (Central European Standard Time)",
  "[15/Mar/2024:07:05:09 -0700]",
  "15/Mar/2024:19:35:09 +0530",
  "[Fri Mar 15 14:05:09.000012 2024]",
  "2024-03-15 15:05:09 Europe/Paris",
  "20240315T140509Z",
  "20240315 14:05:09",
  "20240315_140509",
  "20240315140509",
  20240315140509,
  1710511509000,
  " 1710511509000 ",
  1710511509000123,
  "1710511509000123456",
])("reads %j", async (value) => {
  expect(await iso([value])).toEqual(["2024-03-15T14:05:09Z"]);
});

test.each([
  "soon",
  "2024-02-30",
  "31/31/2024",
  "15 Foo 2024",
  "15/03/2024 25:00",
  "14:05",
  "2024-03-15 13:00 PM",
  true,
  {},
])("gives an error with its line for %j, and goes on", async (value) => {
  const { records } = await stamped([value, 5]);
  expect(records).toMatchObject([
    { code: "unreadable-time", line: 1, event: { timestamp: value } },
    { time: 5 },
  ]);
});

test("midnight and noon on the twelve-hour clock", async () => {
  expect(await iso(["3/15/2024 12:00 AM", "3/15/2024 12:00 PM"])).toEqual([
    "2024-03-15T00:00:00Z",
    "2024-03-15T12:00:00Z",
  ]);
});

test("a zone applies to times that name none, summer time included", async () => {
  expect(
    await iso(["30.03.2024 12:00", "31.03.2024 12:00", "31.03.2024 12:00 +00:00", 20240401], {
      timeZone: "Europe/Berlin",
    }),
  ).toEqual(["2024-03-30T11:00:00Z", "2024-03-31T10:00:00Z", "2024-03-31T12:00:00Z", "2024-03-31T22:00:00Z"]);
});

test("an abbreviation of several zones is asked about", async () => {
  expect(await iso(["Fri Mar 15 22:05:09 CST 2024"])).toEqual([expect.stringMatching(/CST .*--time-zone/)]);
  expect(await iso(["Fri Mar 15 22:05:09 CST 2024"], { timeZone: "Asia/Shanghai" })).toEqual([
    "2024-03-15T14:05:09Z",
  ]);
});

test("day and month are settled by a later date, by dots or by the flag, and otherwise asked for", async () => {
  expect((await iso(["01/02/2024", "13/02/2024"]))[0]).toBe("2024-02-01T00:00:00Z");
  expect((await iso(["01/02/2024", "01/13/2024"]))[0]).toBe("2024-01-02T00:00:00Z");
  expect(await iso(["01.02.2024"])).toEqual(["2024-02-01T00:00:00Z"]);
  expect(await iso(["01/02/2024"], { dateOrder: "mdy" })).toEqual(["2024-01-02T00:00:00Z"]);
  expect(await iso(["01/02/03"], { dateOrder: "ymd" })).toEqual(["2001-02-03T00:00:00Z"]);
  expect(await iso(["01/02/2024"], { timeFormat: "dd/MM/yyyy" })).toEqual(["2024-02-01T00:00:00Z"]);
  expect(await iso(["01/01/2024", "01/02/2024"])).toMatch(
    /^input:2: Day and month .*--date-order.*--time-format/,
  );
  expect((await iso(["13/01/2024", "01/14/2024"]))[1]).toMatch(/read in the order dmy/);
});

test("syslog times stay out of the future and cross the new year", async () => {
  vi.useFakeTimers({ now: Date.UTC(2025, 0, 10), toFake: ["Date"] });
  const values = ["Dec 31 23:59:59", "Jan  1 00:00:01", "Dec 31 23:59:58"];
  expect(await iso(values)).toEqual(["2024-12-31T23:59:59Z", "2025-01-01T00:00:01Z", "2024-12-31T23:59:58Z"]);
  expect((await stamped(values)).warnings).toEqual([expect.stringMatching(/2024.*--time-year/)]);
  expect((await iso(values, { timeYear: 2010 }))[1]).toBe("2011-01-01T00:00:01Z");
});

test("seconds are read as such, with a warning that names the flag", async () => {
  expect(await stamped([1710511509, 1710511510])).toMatchObject({
    times: [1710511509000, 1710511510000],
    warnings: [expect.stringMatching(/read as seconds \(2024-03-15\).*--time-unit s/)],
  });
  expect(await stamped([1710511509.5], { timeUnit: "s" })).toMatchObject({
    times: [1710511509500],
    warnings: [],
  });
  expect(await stamped([0, 20240315, 1710511509])).toMatchObject({
    times: [0, 20240315, 1710511509],
    warnings: [],
  });
});

test("a spreadsheet's count of days gets a warning", async () => {
  expect((await stamped([45293])).warnings).toEqual([expect.stringContaining("spreadsheet")]);
});

test("a date's digits are a date unless a unit is given", async () => {
  expect(await iso(["20251011", 20251012, 20251399])).toEqual([
    "2025-10-11T00:00:00Z",
    "2025-10-12T00:00:00Z",
    expect.stringContaining("--time-unit"),
  ]);
  expect((await stamped([20251011], { timeUnit: "ms" })).times).toEqual([20251011]);
});

test("a rule that would read the time field otherwise than the reader is told of", async () => {
  const rules = [ruleWhere("hour(timestamp) < 6")];
  expect((await stamped(["15/03/2024 05:00"], { rules })).warnings).toEqual([
    expect.stringContaining("hour(timeOf($))"),
  ]);
  expect((await stamped(["2024-03-15 05:00"], { rules })).warnings).toEqual([]);
});

test("events inside a wrapper are pointed out", () => {
  expect(describeMissingTime({ data: { rows: [{ timestamp: 1 }] } }, {})).toMatch(
    /objects in "data.rows" have one/,
  );
});

test("the time is the first field that has a value, and is left unread under processing time", async () => {
  const text = '{"a":"","b":{"t":2}}\n{"a":1,"b":{"t":2}}\n{}';
  expect((await read(text, { timeField: ["a", "b.t"] })).times).toEqual([2, 1, undefined]);
  expect((await stamped(["soon"], { processingTime: true })).times).toEqual([undefined]);
});
