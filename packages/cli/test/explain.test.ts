import { expect, test } from "vitest";
import { sharedFile } from "../../../test/support/availability.ts";
import { scratch, weir } from "../../../test/support/weir.ts";

const files = {
  "r.json": {
    id: "r",
    keyBy: "user",
    within: 10,
    pattern: [
      { name: "a", where: "v < 5" },
      { name: "b", where: "v > 50" },
    ],
  },
  "e.csv": "timestamp,user,v\n1,007,1\n2,7,1\n3,007,40\n4,7,60\n",
};
const explain = (args, more, options) =>
  weir(["explain", "r.json", ...args], { cwd: scratch({ ...files, ...more }), ...options });

test("opens with the funnel, and says which value failed", () => {
  const { status, stdout } = explain(["--events", "e.csv"]);
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /^r: 1 match from 4 events\n\n {2}Funnel\n +events +4\n +a +2 +█+\n +b +1 +█+\n +matched +1/,
  );
  expect(stdout).toContain('attempt #1 of key 007, started at time 1\n        took e.csv:2 as "a"');
  expect(stdout).toContain("refused e.csv:4: v > 50 (v is 40)");
});

test("tells the story of a key or a line as JSON, from standard input too", () => {
  const told = (...args) =>
    JSON.parse(explain(["--format", "json", ...args], {}, { input: files["e.csv"] }).stdout).rules[0];
  expect(told("--key", "007").funnel).toMatchObject({ events: 2, matches: 0 });
  expect(told("--line", "5").story.entries.map(({ type }) => type)).toEqual([
    "offered",
    "refused",
    "took",
    "matched",
  ]);
});

test("reports a broken line beside the rest, and exits with 1", () => {
  const { status, stdout } = explain(["--events", "e.ndjson"], {
    "e.ndjson": '{"timestamp":1,"user":1,"v":1}\n{oops\n',
  });
  expect(status).toBe(1);
  expect(stdout).toMatch(/from 1 event\n.*1 error \[unreadable-event\]: e.ndjson:2/s);
});

test("refuses a key or a rule that cannot be meant", () => {
  expect(explain(["--events", "e.csv", "--key", "a", "--key", "b"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('["user"]'),
  });
  expect(explain(["--events", "e.csv", "--rule", "x"]).status).toBe(2);
});

test("explains many events and keys in a small heap", () => {
  const input = Array.from({ length: 150_000 }, (_, n) => `{"timestamp":${n},"user":"u${n}","v":1}\n`).join(
    "",
  );
  const env = { ...process.env, NODE_OPTIONS: "--max-old-space-size=48" };
  const { status, stdout } = explain([], {}, { input, env });
  expect([status, stdout]).toEqual([0, expect.stringContaining("150,000 attempts: the rule's time ran out")]);
});

const requests = sharedFile("data/web-requests.ndjson");
test.skipIf(requests.skip)("on real requests, blames lateness and names the setting that mends it", () => {
  const pattern = [{ name: "miss", where: "status == 404", times: 3 }];
  const rule = {
    "r.json": { id: "r", keyBy: "client", within: "60s", afterMatch: "skipPastLastEvent", pattern },
  };
  const [, lateness] = /9,448 events came late.*--lateness (\S+)\./.exec(
    explain(["--events", requests.path], rule).stdout,
  );
  expect(explain(["--events", requests.path, "--lateness", lateness], rule).stdout).toMatch(
    /^r: 15 matches from 10,000 events/,
  );
});

test("cites each event by its own file and line after --sort, and takes such a place for --line", () => {
  const more = { "a.csv": "timestamp,user,v\n9,u,40\n1,u,1\n", "b.csv": "timestamp,user,v\n5,u,45\n" };
  const args = ["-e", "a.csv", "-e", "b.csv", "--sort"];
  const { stdout } = explain([...args, "--line", "b.csv:2"], more);
  expect(stdout).toContain('took a.csv:3 as "a"\n        refused b.csv:2 and 1 more');
  expect(stdout.split("Story")[1].match(/\w\.csv:\d/g)).toEqual(["b.csv:2"]);
  expect(explain([...args, "--line", "c.csv:2"], more).status).toBe(2);
});

test("fits the columns of the terminal", () => {
  const { stdout } = explain(["-e", "e.csv", "--key", "007"], {}, { env: { ...process.env, COLUMNS: "44" } });
  expect(Math.max(...stdout.split("\n").map((line) => line.length))).toBe(44);
});

test.each([
  [
    "a time that must be found",
    "e.csv",
    "Date,Time,user,v\n2025-10-14,09:00:00,u,1\n2025-10-14,09:00:09,u,60\n2025-10-14,09:00:20,u,1\n2025-10-14,09:00:31,u,60\n",
  ],
  [
    "digits below the millisecond",
    "e.ndjson",
    '{"timestamp":"2025-10-14T09:00:00.0002Z","user":1,"v":60}\n{"timestamp":"2025-10-14T09:00:00.0001Z","user":1,"v":1}\n',
    "--lateness=1s",
  ],
  [
    "one event from the future",
    "e.csv",
    "timestamp,user,v\n2025-10-14T09:00:00Z,u,1\n2099-01-01T00:00:00Z,u,9\n2025-10-14T09:00:01Z,u,60\n",
  ],
  ["wrapped JSON", "e.json", '{"Records":[{"timestamp":1,"user":1,"v":1},{"timestamp":2,"user":1,"v":60}]}'],
  ["a text log", "e.log", "time=2025-10-14T09:00:00Z user=u v=1\ntime=2025-10-14T09:00:01Z user=u v=60\n"],
])("explain and diff find what weir run finds in %s", (_, name, text, ...flags) => {
  const cwd = scratch({ "r.json": { ...files["r.json"], within: "10s" }, [name]: text });
  const outputOf = (...args) =>
    weir([...args, "--format", "json", ...flags, "--events", name], { cwd }).stdout;
  const run = outputOf("run", "r.json").match(/"type":"match"/g).length;
  const explained = JSON.parse(outputOf("explain", "r.json")).rules[0].funnel.matches;
  const compared = JSON.parse(outputOf("diff", "r.json", "r.json")).rules[0].matches.after;
  expect([run, explained, compared]).toEqual([1, 1, 1]);
});
