import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { sharedFile } from "../../../../test/support/availability.ts";
import { ROOT, scratch, weir } from "../../../../test/support/weir.ts";
import { EVERY, event, ndjson, PAIR, run, UNPAID } from "./support.ts";

const sample = (name) => readFileSync(join(ROOT, "fixtures/files", name));

test("a spreadsheet's export gives the result of the clean file", () => {
  const folder = scratch({
    "rules.json": sample("large-payment.json"),
    export: gzipSync(sample("payments-excel.csv")),
  });
  const clean = run(folder, [], { input: sample("payments.ndjson") });
  const saved = run(folder, ["--events", "export", "--time-zone", "Europe/Berlin"]);
  expect(clean.results).toMatchObject([
    { type: "match", key: "007", output: { amount: 1234.5, city: "Köln" } },
  ]);
  expect(saved.results).toEqual([{ ...clean.results[0], events: expect.anything() }]);
  expect([clean.status, saved.status]).toEqual([0, 0]);
  expect(clean.stderr).toMatch(/^Read 4 events in [\d.]+ s: 1 match\.\n$/);
});

test("files that a shell's glob gave are merged by time", () => {
  const folder = scratch({
    "rules.json": PAIR,
    "a.csv": "timestamp,user,action\n2,u,pay\n",
    "b.ndjson": ndjson([event(1, "u", "order")]),
  });
  expect(run(folder, ["--events", "a.csv", "b.ndjson"]).results).toMatchObject([{ start: 1, end: 2 }]);
});

test("an invalid rule stops the run before any event is read", () => {
  const folder = scratch({ "rules.json": [EVERY, { ...PAIR, witin: 5 }] });
  expect(run(folder, [], { input: "{}\n" })).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/rules\.json:\d+:\d+[\s\S]*within/),
  });
});

test("a rule file loads with comments, in UTF-16, with CRLF", () => {
  const text = '\ufeff// all\r\n{ "id": "é", /* one step */ "pattern": [{ "name": "a", },], }\r\n';
  const folder = scratch({ "rules.json": Buffer.from(text, "utf16le") });
  expect(run(folder, [], { input: "{}" }).results).toMatchObject([{ rule: "é" }]);
});

test("each bad line gives an error with its file and line, the run goes on, and it exits with 1", () => {
  const lines = [
    event(1, "u", "order"),
    7,
    { user: "u", created: "2024-01-05 10:00" },
    event("soon", "u", "pay"),
    event(2, 5, "pay"),
  ];
  const folder = scratch({
    "rules.json": PAIR,
    "schema.json": { properties: { user: { type: "string" } } },
    "in.log": `${ndjson(lines)}{"cut\n${ndjson([event(3, "u", "pay")])}`,
  });
  const { status, results, stderr } = run(folder, ["--events", "in.log", "--event-schema", "schema.json"]);
  expect(results).toMatchObject([
    { code: "not-an-object", file: "in.log", line: 2 },
    {
      code: "missing-time",
      line: 3,
      message: expect.stringMatching(
        /"created" looks like a time.*--time-field timestamp --time-field created/,
      ),
    },
    { code: "unreadable-time", line: 4 },
    { code: "unreadable-event", line: 5, message: expect.stringMatching(/user must be string/) },
    { code: "unreadable-event", line: 6, message: expect.stringMatching(/^in\.log:6: Not valid JSON/) },
    { type: "match", end: 3 },
  ]);
  expect([status, stderr]).toEqual([1, expect.stringContaining("1 match, 5 errors.")]);
});

test("a table without times serves stateless rules, and others under --processing-time", () => {
  const input = "user,action\nu,order\nu,pay\n";
  expect(run(scratch({ "rules.json": EVERY }), [], { input }).results).toHaveLength(2);
  const folder = scratch({ "rules.json": { ...PAIR, within: "1h" } });
  expect(run(folder, [], { input })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("--processing-time"),
  });
  expect(run(folder, ["--processing-time"], { input }).results).toMatchObject([{ type: "match" }]);
});

test("the summary names late events, the flags that take them, and likely mistakes", () => {
  const folder = scratch({
    "rules.json": [PAIR, { id: "typo", pattern: [{ name: "a", where: "acton == x or user > 5" }] }],
  });
  const input = ndjson([event(1700000009, "u", "pay"), event(1700000002, "u", "order")]);
  const { stderr, status } = run(folder, ["--lateness", "3", "--quiet"], { input });
  expect([status, ...stderr.trimEnd().split("\n")]).toEqual([
    0,
    expect.stringMatching(/read as seconds.*--time-unit s/),
    expect.stringMatching(/1 event was late, by up to 6s997ms.*--sort, or --lateness 7s/),
    expect.stringMatching(/"user" never held a number/),
    expect.stringMatching(/No event had "acton".*Did you mean "action"/),
  ]);
  for (const flags of [["--sort"], ["--lateness", "7s"]]) {
    expect(run(folder, flags, { input }).results).toMatchObject([{ type: "match" }]);
  }
});

test("--keep-open matches what waits for lateness, and holds back only what the data cannot decide", () => {
  const folder = scratch({ "rules.json": UNPAID });
  const input = ndjson([event(0, "old", "order"), event(1, "edge", "order"), event(10_000, "new", "order")]);
  const keys = (...flags) =>
    run(folder, ["--lateness", "1m", ...flags], { input }).results.map(({ key }) => key);
  expect(keys()).toEqual(["old", "edge", "new"]);
  expect(keys("--keep-open")).toEqual(["old"]);
});

test("--functions and --tie-breaker reach the engine", () => {
  const rule = { ...PAIR, select: { user: "shout(user)" } };
  const folder = scratch({
    "rules.json": rule,
    "own.mjs": "export const shout = (text) => text.toUpperCase();",
  });
  const input = "TIMESTAMP,SEQ,USER,ACTION\n1,2,u,pay\n1,1,u,order\n";
  const { results } = run(folder, ["--functions", "own.mjs", "--tie-breaker", "seq"], { input });
  expect(results).toMatchObject([{ output: { user: "U" } }]);
});

test("--format csv keeps users' text as text", () => {
  const texts = ["=1+1", "+1", "-2+3", "@SUM(A1)", " =x", "\t=x", 'a,"b"\nc', "\x1b[2J", -5, "007"];
  const folder = scratch({ "rules.json": { ...EVERY, keyBy: "v", select: { v: "v" } } });
  const { stdout } = run(folder, ["--format", "csv"], {
    input: ndjson(texts.map((v) => ({ timestamp: 0, v }))),
  });
  const rows = parse(stdout, { bom: true, columns: true });
  const expected = [
    "'=1+1",
    "'+1",
    "'-2+3",
    "'@SUM(A1)",
    "' =x",
    "'\t=x",
    'a,"b"\nc',
    "\\u001b[2J",
    "-5",
    "'007",
  ];
  expect([rows.map((row) => row.key), rows.map((row) => row["output.v"])]).toEqual([expected, expected]);
  expect(rows[0]).toMatchObject({ type: "match", rule: "every", start: "1970-01-01T00:00:00.000Z" });
});

test.each([
  [["--lateness", "soon"], 2, /duration/],
  [["--time-zone", "Mars/Olympus"], 2, /IANA/],
  [["--time-format", "yyyy-QQ"], 2, /Q/],
  [["--limit", "eventSise=5"], 2, /Did you mean eventSize/],
  [["--finish"], 2, /needs --state/],
  [["--events", "none.csv"], 1, /none\.csv: there is no such file/],
  [["--event-schema", "none.json"], 1, /none\.json/],
])("%j is refused with its cause and no stack", (args, status, message) => {
  const ran = run(scratch({ "rules.json": PAIR }), args);
  expect([ran.status, ran.stderr]).toEqual([status, expect.stringMatching(message)]);
  expect(ran.stderr).not.toMatch(/^\s+at /m);
});

test("the demo reads well", () => {
  const args = ["run", "fixtures/demo/rules", "--events", "fixtures/demo/events.ndjson", "--format", "text"];
  const { stdout, stderr } = weir(args, { cwd: ROOT });
  expect(stdout).toMatch(
    /^match {2}orders-never-paid {2}user=noah {2}2025-10-14 09:01:00 to 09:11:00 UTC \(10m\)$/m,
  );
  expect(stdout).toContain("→ orders=3 total=100");
  expect(stderr).not.toContain("warning");
});

const data = sharedFile("data");

describe.skipIf(data.skip)("real files", () => {
  const over = (rule, file, ...flags) =>
    run(scratch({ "rules.json": rule }), ["--events", join(data.path, file), ...flags]);
  const count = ({ results }, type) => results.filter((result) => result.type === type).length;

  test("sepsis.csv: 707 triages without antibiotics in an hour", () => {
    const pattern = [
      { name: "triage", where: 'Activity == "ER Sepsis Triage"' },
      { name: "antibiotics", contiguity: "notFollowedBy", where: 'Activity == "IV Antibiotics"' },
    ];
    const rule = { id: "untreated", keyBy: "Case ID", within: "1h", pattern };
    const ran = over(rule, "sepsis.csv", "--time-field", "Complete Timestamp", "--sort");
    expect([ran.status, ran.results.length, count(ran, "match")]).toEqual([0, 707, 707]);
  });

  test("machine-temperature.csv needs no flag but --lateness", () => {
    const rule = {
      id: "cold",
      ignoreWarnings: ["repeated-alerts"],
      within: "1h",
      pattern: [{ name: "low", where: "value < 10", times: 2 }],
    };
    const ran = over(rule, "machine-temperature.csv", "--lateness", "55m");
    expect([ran.status, ran.stderr]).toEqual([
      0,
      expect.stringMatching(/^Read 22,695 events .*: [1-9]\d* matches\.\n$/),
    ]);
  });

  test("web-requests.ndjson: 15 bursts of 404, and the late counts", () => {
    const pattern = [{ name: "missing", where: "status == 404", times: 3 }];
    const rule = { id: "probing", keyBy: "client", within: "60s", afterMatch: "skipPastLastEvent", pattern };
    const [none, half, whole] = ["0", "30s", "60s"].map((lateness) =>
      over(rule, "web-requests.ndjson", "--lateness", lateness),
    );
    expect([count(none, "late"), count(half, "late"), count(whole, "late"), count(whole, "match")]).toEqual([
      9448, 4500, 0, 15,
    ]);
  });
});
