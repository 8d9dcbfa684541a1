import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { scratch } from "../../../../test/support/weir.ts";
import { EVERY, event, ndjson, PAIR, run, start } from "./support.ts";

const env = { ...process.env, NODE_OPTIONS: "--max-old-space-size=64" };
const where = (condition) => ({ id: "r", pattern: [{ name: "a", where: condition }] });

/** Runs under a small heap, and expects the process to end by its own choice. */
function runCapped(files, args = []) {
  const ran = run(scratch({ events: "{}", ...files }), ["--events", "events", ...args], {
    env,
    timeout: 100_000,
  });
  expect([0, 1]).toContain(ran.status);
  expect(ran.stderr).not.toMatch(/^\s+at |call stack|heap out of memory/m);
  expect(ran.stderr.length).toBeLessThan(5000);
  return ran;
}

test("an expression 50,000 brackets deep", () => {
  const { status, stderr } = runCapped({
    "rules.json": where(`${"(".repeat(50_000)}a${")".repeat(50_000)}`),
  });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/Depth/)]);
});

test("an event 50,000 brackets deep, which a raised limit does not let overflow the stack", () => {
  const files = { "rules.json": EVERY, events: `{"a":${"[".repeat(50_000)}${"]".repeat(50_000)}}\n{}\n` };
  expect(runCapped(files).results).toMatchObject([
    { line: 1, message: expect.stringContaining("eventDepth") },
    { type: "match" },
  ]);
  expect(runCapped(files, ["--limit", "eventDepth=100000"]).results).toMatchObject([
    { type: "error" },
    { type: "match" },
  ]);
});

test.each([
  ["NDJSON", '{"a":"'],
  ["a JSON array", '[{"a":"'],
  ["CSV", "a,b\n1,"],
  ["a header", "a"],
])("a line with no end in %s", async (_, opening) => {
  const running = start(scratch({ "rules.json": EVERY }), [], { env });
  function* endless() {
    yield opening;
    for (const piece = Buffer.alloc(2 ** 16, "x"); ; ) yield piece;
  }
  Readable.from(endless()).pipe(running.child.stdin);
  expect([await running.ended, running.stderr]).toEqual([
    1,
    expect.stringMatching(/^weir: stdin:\d: .*--limit eventSize/),
  ]);
});

test("a line past the limit costs only itself, and the limit can be raised", () => {
  const files = {
    "rules.json": where("n > 0"),
    events: ndjson([{ n: 1 }, { text: "x".repeat(5e6) }, { n: 3 }]),
  };
  expect(runCapped(files).results).toMatchObject([
    { type: "match" },
    { type: "error", line: 2 },
    { type: "match" },
  ]);
  expect(runCapped(files, ["--limit", "eventSize=6000000"]).status).toBe(0);
});

test.each([
  ["zeros", "\0", /not text/],
  ["line ends", "\n", /gzipRatio/],
  ["one line", "x", /eventSize/],
])("a gzip bomb of %s", (_, fill, message) => {
  const member = gzipSync(Buffer.alloc(2 ** 24, fill));
  const { status, stderr } = runCapped({
    "rules.json": EVERY,
    events: Buffer.concat(Array(256).fill(member)),
  });
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
});

test("an unclosed quote in a large CSV", () => {
  const rows = `2,u,${"view".padEnd(90, ".")}\n`.repeat(400_000);
  const events = `timestamp,user,action\n1,u,order\n1,u,"oops\n${rows}3,u,pay\n`;
  const { results, stderr } = runCapped({ "rules.json": PAIR, events });
  expect(results).toMatchObject([
    { type: "error", line: 3, message: expect.stringContaining("never closed") },
    { type: "match" },
  ]);
  expect(stderr).toContain("Read 400,002 events");
});

test("(a+)+$ on a long text", () => {
  const events = ndjson([{ text: `${"a".repeat(200_000)}!` }, { text: "aa" }]);
  const { results } = runCapped({ "rules.json": where('text matches "(a+)+$"'), events });
  expect(results).toMatchObject([{ events: { a: [{ text: "aa" }] } }]);
});

test("allowCombinations on a long run", () => {
  const loop = { ...PAIR.pattern[0], times: { min: 1 }, repeat: "allowCombinations" };
  const orders = Array.from({ length: 28 }, (_, n) => event(n, "greedy", "order"));
  const events = ndjson([...orders, event(100, "other", "order"), event(101, "other", "pay")]);
  const { status, results } = runCapped({
    "rules.json": { ...PAIR, pattern: [loop, PAIR.pattern[1]] },
    events,
  });
  expect([status, results[0], results.findLast(({ type }) => type === "match")]).toMatchObject([
    1,
    { code: "partial-match-limit", rule: "pair", key: "greedy" },
    { type: "match", key: "other" },
  ]);
});

test("more keys than the heap can hold", () => {
  const rows = Array.from({ length: 600_000 }, (_, n) => `1,user-${n},order\n`);
  const { status, stderr } = runCapped({
    "rules.json": PAIR,
    events: `timestamp,user,action\n${rows.join("")}`,
  });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/Memory is nearly full.*--max-old-space-size/)]);
});

test("--sort on more events than the heap can hold", () => {
  const events = Array.from({ length: 100_000 }, (_, n) => ({
    ...event(-n, "u", "view"),
    text: "x".repeat(700),
  }));
  const files = {
    "rules.json": PAIR,
    events: ndjson([event(5, "u", "pay"), ...events, event(4, "u", "order")]),
  };
  expect(runCapped(files, ["--sort"]).results).toMatchObject([{ type: "match", start: 4 }]);
});

test.each([
  ["NDJSON", '{"timestamp":1,"__proto__":"__proto__"}\n', '{"timestamp":2,"__proto__":"__proto__"}\n'],
  ["CSV", "timestamp,__proto__\n1,__proto__\n", "timestamp,__proto__\n2,__proto__\n"],
])("__proto__ as a field, key, step name, output and rule id, through a state: %s", (_, first, second) => {
  const rule = `{ "id": "__proto__", "keyBy": "__proto__", "select": { "__proto__": "$__proto__.__proto__" },
    "pattern": [{ "name": "__proto__", "where": "$.__proto__ == '__proto__'" }, { "name": "constructor" }] }`;
  const folder = scratch({ "rules.json": rule });
  run(folder, ["--state", "state"], { env, input: first });
  const { stdout, stderr } = run(folder, ["--state", "state"], { env, input: second });
  expect(stdout).toContain('"rule":"__proto__","key":"__proto__"');
  expect(stdout).toContain('"events":{"__proto__":[{"timestamp":1,"__proto__":"__proto__"}],"constructor":[');
  expect(stdout).toContain('"output":{"__proto__":"__proto__"}');
  expect(stderr).not.toContain("warning");
});
