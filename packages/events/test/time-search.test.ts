import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { adviseOnMissingTime } from "../src/index.ts";
import { ndjson, read, ruleWhere, TIMED_RULE } from "./support/read.ts";

const TEN = Date.UTC(2024, 2, 15, 10);
const ISO = "2024-03-15T10:00:00Z";
const timed = { rules: [TIMED_RULE], requireTime: true };
const stamped = (values, options) => read(ndjson(values.map((timestamp) => ({ timestamp }))), options);

describe("the time is found", () => {
  test.each([
    ["isbn,published\n1935182412,2024-03-15 10:00", { timeField: "published" }],
    ["id,Shipped,created_at\n1,3 Jan 2024,1710496800", { timeField: "created_at" }],
    ['"@timestamp",ingested\n"Mar 15, 2024 @ 10:00:00.000",2024-03-16 09:00', { timeField: "@timestamp" }],
    ["Date,Time,Duration\n2024-03-15,10:00:00,00:03:12", { timeParts: ["Date", "Time"] }],
    ["Uhrzeit;Datum\n10:00;15.03.2024", { timeParts: ["Datum", "Uhrzeit"] }],
    [
      "birth_date,order_date,order_time\n1980-01-01,2024-03-15 00:00:00,10:00 AM",
      { timeParts: ["order_date", "order_time"] },
    ],
    ["timestamp,time\n20240315,10:00:00", { timeParts: ["timestamp", "time"] }],
    ['{"TimeCreated":"\\/Date(1710496800000+0100)\\/"}', { timeField: "TimeCreated" }],
    [`{"created":"${ISO}","user":{"joined":"2020-01-01T08:00:00Z"}}`, { timeField: "created" }],
    [
      `{"hello":1}\n{"t":{"$date":"${ISO}"}}\n`.replace(/\n(.*\n)/, `\n${"$1".repeat(9)}`),
      { timeField: "t" },
    ],
  ])("in %j", async (text, taken) => {
    const { times, advice } = await read(text, timed);
    expect([times.at(-1), advice[0].taken]).toEqual([TEN, taken]);
    expect((await read(text, { ...timed, ...taken })).times).toEqual(times);
  });

  test("only where it is needed, not given, and no event has a timestamp", async () => {
    const text = ndjson([{ ts: ISO }]);
    expect(await read(text, { rules: [ruleWhere("a == 1")] })).toMatchObject({
      times: [undefined],
      warnings: [],
    });
    expect((await read(text, { rules: [ruleWhere("hour(timeOf($)) == 10")] })).times).toEqual([TEN]);
    expect((await read(text, { ...timed, timeField: "at" })).times).toEqual([undefined]);
    expect((await read(ndjson([{ ts: ISO }, { timestamp: 5 }]), timed)).times).toEqual([undefined, 5]);
  });

  test("by a given format", async () => {
    const options = { ...timed, timeFormat: "yyMMdd HHmmss" };
    expect((await read("Date,Time,Pid\n240315,100000,148\n", options)).times).toEqual([TEN]);
  });
});

describe("advice", () => {
  test.each([
    ["created,updated\n2024-03-15 10:00,2024-03-16 10:00", [TEN, TEN + 86_400_000]],
    ["start_date,start_time,end_date,end_time\n2024-03-15,10:00,2024-03-15,11:00", [TEN, TEN + 3_600_000]],
    ["Month,Day,Time\nMar,15,10:00:00", [TEN]],
    ["day,month,year,hour\n15,3,2024,10", [TEN]],
    ["Date,Time\n240315,100000\n240315,100001", [TEN]],
    ["Time,Date\n1000,2024-03-15\n1045,2024-03-15", [TEN]],
    ["date,hour\n2024-03-15,10", [TEN]],
    ["Date;Time\n15/03/2024;10.00.00", [TEN]],
    ["ts,n\n5,1\n9,1", [5]],
  ])("on %j offers only what works", async (text, firstTimes) => {
    const options = { ...timed, timeYear: 2024 };
    const { refusal, advice } = await read(text, options);
    expect([refusal, advice[0].message]).toEqual([
      expect.stringMatching(/^input:1: .*--time-/),
      expect.not.stringContaining("--"),
    ]);
    const tried = await Promise.all(
      advice[0].remedies.map((remedy) => read(text, { ...options, ...remedy.options })),
    );
    expect(tried.map(({ times }) => times[0])).toEqual(firstTimes);
  });

  test.each([
    ["Date,n\n2024-03-15,1", /"Date" holds a date without a time of day/],
    ["Time,n\n100000,1\n100001,1", /nothing else looks like a time/],
    ["Time,n\n20240315-10:00:1:119,1", /"Time" has the name of a time.*--time-format/],
    ["Time,n\n10:00:00,1", /"Time" holds a time of day without a date/],
    [
      "isbn,order_id,created_by,response_time\n1935182412,1710496800,1710496800,35",
      /nothing else looks like a time/,
    ],
  ])("on %j offers no field", async (text, cause) => {
    const { refusal, advice } = await read(text, timed);
    expect([refusal, advice[0].remedies]).toEqual([expect.stringMatching(cause), []]);
  });

  test("is a warning for a program that may time the events itself", async () => {
    const { times, advice } = await read(ndjson([{ a: ISO, b: "2024-03-16T10:00:00Z" }]), {
      rules: [TIMED_RULE],
    });
    expect([times, advice[0].remedies.length]).toEqual([[undefined], 2]);
  });

  test("joins the other half of a field that was named", async () => {
    const text = "Date,Time\n2024-03-15,10:00:00\n";
    expect((await read(text, { ...timed, timeField: "Date" })).warnings).toEqual([
      expect.stringMatching(/midnight.*--time-parts Date,Time/),
    ]);
    const [error] = (await read(text, { ...timed, timeField: "Time" })).errors;
    expect([error.message, error.advice.remedies[0].options.timeParts]).toEqual([
      expect.stringContaining("--time-parts Date,Time"),
      ["Date", "Time"],
    ]);
  });

  test("for one event among timed ones keeps their field", () => {
    expect(adviseOnMissingTime({ sent: ISO }, { othersHadTime: true }).remedies[0].options).toEqual({
      timeField: ["timestamp", "sent"],
    });
  });
});

test("an empty or missing part is a fault, never midnight", async () => {
  const timeParts = ["d", "t"];
  expect((await read("d,t\n2024-03-15,\n", { timeParts })).errors[0].message).toMatch(
    /^input:2: .*part of it is empty/,
  );
  expect((await read("d,x\n2024-03-15,1\n", { ...timed, timeParts })).refusal).toMatch(/no column "t"/);
});

describe("the unit", () => {
  test.each([
    [[0, 1710496800, 1710496801.5], TEN + 1500],
    [[7, 1710496800000000, 1710496800001000], TEN + 1],
    [[TEN, 1710496800, 1710496801], TEN + 1000],
    [["1710496800000000000"], TEN],
    [[1710496800, 5, 9], 9],
    [[1000, 900_000_000], 900_000_000],
  ])("of %j is that of most times", async (values, last) => {
    expect((await stamped(values)).times.at(-1)).toBe(last);
  });

  test("is asked for where a whole column looks like a spreadsheet's days", async () => {
    const days = [45366, 45366.416666666664];
    const { refusal, advice } = await stamped(days, timed);
    expect(refusal).toMatch(/^input:1: .*--time-unit excel/);
    expect((await stamped(days, { ...timed, ...advice[0].remedies[0].options })).times).toEqual([
      TEN - 36_000_000,
      TEN,
    ]);
    expect((await stamped(days, { timeUnit: "excel", timeZone: "+01:00" })).times[1]).toBe(TEN - 3_600_000);
    expect((await stamped([...Array(300).fill(45366.5), 90_000], timed)).times).toHaveLength(301);
    expect((await stamped(days, { rules: [ruleWhere("a == 1")] })).warnings).toEqual([
      expect.stringContaining("--time-unit excel"),
    ]);
  });
});

test.each([
  ["2024-03-15T10:00:00.000250Z"],
  ["2024-03-15 11:00:00,00025 +01:00"],
  ["20240315T100000.000250Z"],
  ["15/03/2024 10:00:00.000250"],
  [1710496800000.25],
  [1710496800.00025],
  [1710496800000250],
  ["1710496800000250000"],
  ["15.03.2024 10:00:00:000250", { timeFormat: "dd.MM.yyyy HH:mm:ss:SSSSSS" }],
])("%j has a quarter below the millisecond", async (value, options) => {
  expect((await stamped([value], options)).records).toMatchObject([{ time: TEN, fraction: 0.25 }]);
});

test("a written time is the same after any neighbour as alone", async () => {
  const forms = [
    "Mar 15 10:0M:SS",
    "15/Mar/2024:10:0M:SS +0100",
    "3/15/2024 10:0M:SS.12F PM",
    "10:0M:SS,12F4 15.03.2024",
    "15/03/2024 10:0M:SS:12F",
  ];
  const parts = fc.tuple(
    fc.constantFrom("0", "1"),
    fc.constantFrom("00", "07", "59", "60", "6x"),
    fc.constantFrom("", "3", "9", "x"),
  );
  const property = fc.asyncProperty(fc.constantFrom(...forms), parts, parts, async (form, ...both) => {
    const [first, second] = both.map(([minute, seconds, digit]) =>
      form.replace("0M", `0${minute}`).replace("SS", seconds).replace("F", digit),
    );
    const timeOfLast = async (values) => (await stamped(values, { timeYear: 2024 })).records.at(-1).time;
    expect(await timeOfLast([first, second])).toBe(await timeOfLast([second]));
  });
  await fc.assert(property, { seed: 17, numRuns: 300 });
});

describe("an event from the future", () => {
  const DAY = 86_400_000;
  const outline = async (days, options) =>
    (
      await stamped(
        days.map((day) => TEN + day * DAY),
        { guardFuture: () => TEN, ...options },
      )
    ).records
      .map(({ code, line }) => (code ? `!${line}` : line))
      .join(" ");

  test("is an error at its line, wherever it stands", async () => {
    expect(await outline([0, 900, 0])).toBe("1 !2 3");
    expect(await outline([900, 0])).toBe("!1 2");
    expect(await outline([0, 0, 900])).toBe("1 2 !3");
    expect(await outline([900], { timeBefore: TEN })).toBe("!1");
  });

  test("is none in a file that is wholly or gradually there, has a true gap, or is not guarded", async () => {
    for (const days of [[900], [900, 901, 950], [0, 0.9, 1.8, 2.7], [-900, -1, 0], [0, 900, 900]])
      expect(await outline(days)).not.toContain("!");
    expect(await outline([0, 900, 0], { guardFuture: false })).toBe("1 2 3");
  });
});
