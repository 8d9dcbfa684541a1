import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { otlpLogEvents } from "../src/index.ts";
import { chunkSizes, damages, numRuns, readBothWays } from "./support/damage.ts";
import { ndjson, read, ruleWhere, TIMED_RULE } from "./support/read.ts";

const rules = [ruleWhere("result == fail", { keyBy: "user" })];
const items = [
  { user: "ann", result: "fail" },
  { user: "bo", result: "ok" },
];
const eventsOf = async (value, options = { rules }) => (await read(JSON.stringify(value), options)).events;

describe("a list inside an object", () => {
  test.each([
    ["Records", { Records: items }],
    [
      "hits.hits[]._source",
      {
        took: 1,
        hits: { total: { value: 2 }, hits: items.map((_source) => ({ _id: "x", _source, sort: [1] })) },
      },
    ],
    ["data", { result: "success", data: items, included: items, links: [{ next: "x" }] }],
    ["pages[].rows", { pages: items.map((item) => ({ rows: [item] })) }],
  ])("at %s holds the events, and the warning's remedy reads the same", async (eventsPath, document) => {
    const { events, advice } = await read(JSON.stringify(document), { rules });
    expect([events, advice[0].taken]).toEqual([items, { eventsPath }]);
    expect(await read(JSON.stringify(document), { eventsPath })).toMatchObject({
      events: items,
      warnings: [],
    });
  });

  test("gives each item its own line, and may be far larger than an event may", async () => {
    const text = JSON.stringify({ Records: Array(500).fill(items[0]) }, null, 1);
    const { records } = await read(text, { rules, limits: { eventSize: 300 } });
    expect(records.map(({ line }) => line)).toEqual(Array.from({ length: 500 }, (_, at) => 3 + 4 * at));
  });

  test("of a known kind gives its first events long before it ends", async () => {
    let seen = 0;
    function* source() {
      yield `{"Records":[${`${JSON.stringify(items[0])},`.repeat(10_000)}`;
      expect(seen).toBe(10_000);
      yield "{}]}";
    }
    expect((await read(source(), { rules, check: () => void seen++ })).events).toHaveLength(10_001);
  });

  test("loses only the item that is broken", async () => {
    const { records } = await read(JSON.stringify({ data: [...items, ...items] }).replace('"ok"', "ok"), {
      rules,
    });
    expect(records.map(({ event, code }) => code ?? event.user)).toEqual([
      "ann",
      "unreadable-event",
      "ann",
      "bo",
    ]);
  });

  test("is found in a known wrapper that is empty or lacks a rare field, and by the time alone", async () => {
    const rare = { rules: [ruleWhere("errorCode == Denied")] };
    expect(await eventsOf({ Records: items }, rare)).toEqual(items);
    expect(await eventsOf({ Records: [] }, rare)).toEqual([]);
    expect(await eventsOf({ n: 1, rows: [{ timestamp: 5 }] }, { rules: [TIMED_RULE] })).toEqual([
      { timestamp: 5 },
    ]);
  });

  test("stays inside its event where rules read the list, other events have the fields, or there are no rules", async () => {
    const order = { id: 1, items };
    expect(await eventsOf(order, { rules: [...rules, ruleWhere("any(items, it.user == ann)")] })).toEqual([
      order,
    ]);
    expect((await read(ndjson([order, items[0]]), { rules })).events).toEqual([order, items[0]]);
    expect(await eventsOf({ timestamp: 1, user: "ann", items })).toHaveLength(1);
    expect(await eventsOf(order, {})).toEqual([order]);
    expect(await eventsOf(order, { rules, eventsPath: "$" })).toEqual([order]);
  });

  test("is asked about where two lists fit, and pointed out where the top fits as well", async () => {
    const { refusal, advice } = await read(JSON.stringify({ open: items, closed: items }), { rules });
    expect(refusal).toMatch(/"open", "closed".*--events-path open/);
    expect(advice[0].remedies.map(({ options }) => options)).toEqual([
      { eventsPath: "open" },
      { eventsPath: "closed" },
    ]);
    const page = await read(JSON.stringify({ result: "ok", data: items }), {
      rules: [ruleWhere("result == fail")],
    });
    expect(page.warnings).toEqual([expect.stringContaining("--events-path data")]);
  });

  test("in pages, one a line, loses nothing to a page that is broken or different", async () => {
    const page = JSON.stringify({ data: items });
    const text = `${page}\n${page.slice(0, 45)}\n{"error":"busy"}\n${page}\n`;
    const outline = async (options) =>
      (await read(text, options)).records.map(
        ({ line, event, code }) => `${line} ${code ?? event.user ?? event.error}`,
      );
    expect(await outline({ rules })).toEqual([
      "1 ann",
      "1 bo",
      "2 ann",
      "2 unreadable-event",
      "3 busy",
      "4 ann",
      "4 bo",
    ]);
    expect((await outline({ eventsPath: "data" }))[4]).toBe("3 unreadable-event");
  });

  test("is read back from random documents, and survives damage", async () => {
    const extra = fc.jsonValue({ maxDepth: 2 }).filter((value) => !/\d{15}|\$/.test(JSON.stringify(value)));
    const events = fc.array(fc.record({ user: fc.string(), result: fc.constant("fail"), extra }), {
      minLength: 1,
      maxLength: 5,
    });
    const property = fc.asyncProperty(
      events,
      extra,
      fc.nat(1),
      chunkSizes,
      damages,
      async (drawn, other, indent, sizes, damage) => {
        const text = JSON.stringify({ before: other, body: { 'l"st': drawn, after: other } }, null, indent);
        const bytes = Buffer.from(text);
        expect((await readBothWays(bytes, { rules }, sizes)).events).toEqual(
          JSON.parse(JSON.stringify(drawn)),
        );
        await readBothWays(damage(bytes), { rules }, sizes);
        const cut = await read(text.slice(0, -1 - (sizes[0] % (text.length - 2))), {
          eventsPath: 'body.l"st',
        });
        expect(cut.errors.length > 0 || cut.refusal !== undefined).toBe(true);
      },
    );
    await fc.assert(property, { seed: 17, numRuns });
  });
});

describe("OTLP logs", () => {
  const pair = (key, value) => ({ key, value });
  const record = {
    timeUnixNano: "1710496800000250000",
    severityText: "WARN",
    severityNumber: 13,
    traceId: "",
    body: { stringValue: "denied" },
    attributes: [
      pair("n", { intValue: "7" }),
      pair("big", { intValue: "9007199254740993" }),
      pair("body", { boolValue: true }),
      pair("list", {
        arrayValue: { values: [{ doubleValue: 1.5 }, { kvlistValue: { values: [pair("__proto__", {})] } }] },
      }),
    ],
  };
  const request = (...logRecords) => ({
    resourceLogs: [
      {
        resource: { attributes: [pair("service.name", { stringValue: "shop" })] },
        scopeLogs: [{ scope: { name: "auth" }, logRecords }],
      },
    ],
  });

  test("become flat events, whose dotted names are paths where rules read them so", async () => {
    const text = ndjson([
      request(record),
      request({ timeUnixNano: "0", observedTimeUnixNano: "1710496801000000000" }),
    ]);
    const { records } = await read(text, { rules: [ruleWhere("service.name == shop")] });
    expect(JSON.stringify(records[0].event)).toBe(
      '{"timestamp":"2024-03-15T10:00:00.000250Z","severity":"WARN","severityNumber":13,"body":"denied","scope":"auth","service.name":"shop",' +
        '"n":7,"big":"9007199254740993","attributes.body":true,"list":[1.5,{"__proto__":null}],"service":{"name":"shop"}}',
    );
    expect(records).toMatchObject([
      { time: 1710496800000, fraction: 0.25, line: 1 },
      { time: 1710496801000, line: 2 },
    ]);
  });

  test("are bounded, since each record repeats its resource, and other values are no logs", () => {
    expect(() => otlpLogEvents(request(...Array(1000).fill({})), undefined, 10_000)).toThrow(RangeError);
    expect([
      otlpLogEvents({ n: 1 }),
      otlpLogEvents(null),
      otlpLogEvents({ resourceLogs: [7, null] }),
    ]).toEqual([undefined, undefined, []]);
  });
});

describe("MongoDB's wrappers", () => {
  const document = {
    _id: { $oid: "65f41c200000000000000001" },
    timestamp: { $date: { $numberLong: "1710496800000" } },
    amount: { $numberDecimal: "250.50" },
    deep: [
      { n: { $numberInt: "7" }, id: { $numberLong: "9007199254740993" } },
      { $date: "2024-03-15T10:00:00Z" },
    ],
    other: { $numberInt: "1", unit: "kg" },
  };

  test("are taken off", async () => {
    expect(await eventsOf(document, {})).toEqual([
      {
        _id: document._id.$oid,
        timestamp: "2024-03-15T10:00:00.000Z",
        amount: 250.5,
        deep: [{ n: 7, id: "9007199254740993" }, "2024-03-15T10:00:00Z"],
        other: document.other,
      },
    ]);
  });

  test("stay where a rule or an option reads into them", async () => {
    const options = {
      rules: [ruleWhere('amount["$numberDecimal"] > 1')],
      timeField: "timestamp.$date.$numberLong",
    };
    expect(await read(JSON.stringify(document), options)).toMatchObject({
      events: [{ amount: document.amount }],
      times: [1710496800000],
    });
  });
});
