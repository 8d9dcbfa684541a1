import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { requireOrSkip } from "../../../../test/support/availability.ts";
import { scratch, WEIR } from "../../../../test/support/weir.ts";
import { EVERY, event, ndjson, PAIR, start, UNPAID } from "./support.ts";

test.each([
  ["NDJSON", ndjson([event(1, "u", "order"), event(2, "u", "pay")])],
  ["CSV", "timestamp;user;action\n1;ü;order\n2;ü;pay\n"],
])("%s on a pipe is matched as it arrives", async (_, text) => {
  const running = start(scratch({ "rules.json": PAIR }));
  running.child.stdin.write(text);
  await running.until(() => running.stdout !== "");
  running.child.stdin.end();
  expect([await running.ended, running.results()]).toMatchObject([0, [{ type: "match", end: 2 }]]);
});

test.each([[["--idle-timeout", "50ms", "--lateness", "100ms"]], [["--processing-time"]]])(
  "with %j a deadline fires on a silent pipe",
  async (flags) => {
    const running = start(scratch({ "rules.json": { ...UNPAID, within: 200 } }), flags);
    running.send(event(5000, "u", "order"));
    await running.until(() => running.stdout !== "");
    const [{ start: from, end }] = running.results();
    expect(end - from).toBe(200);
  },
);

test("--watch takes a changed rule, and keeps running through a broken one", async () => {
  const folder = scratch({ "rules.json": PAIR });
  const running = start(folder, ["--watch"]);
  running.child.stdin.write("timestamp,user,action,Amount\n1,a,order,1\n2,b,order,2\n3,b,pay,3\n");
  await running.until(() => running.results().length === 1);

  writeFileSync(join(folder, "rules.json"), '{ "id": "pair", ');
  await running.until(() => running.stderr.includes("warning"));
  writeFileSync(join(folder, "rules.json"), JSON.stringify({ ...PAIR, select: { paid: "amount" } }));
  await running.until(() => running.stderr.includes("The rule pair was updated."));
  running.child.stdin.end("4,a,pay,40\n");
  expect([await running.ended, running.results()[1]]).toMatchObject([0, { start: 1, output: { paid: 40 } }]);
});

test("a reader that leaves, as head does, ends the run quietly while its input is still open", async () => {
  const running = start(scratch({ "rules.json": EVERY }));
  running.child.stdout.once("data", () => running.child.stdout.destroy());
  running.child.stdin.write("{}\n".repeat(100_000));
  expect([await running.ended, running.stderr]).toEqual([0, ""]);
});

const script = spawnSync("script", ["--version"], { encoding: "utf8" }).stdout ?? "";

describe.skipIf(requireOrSkip("script of util-linux", script.includes("util-linux")))("on a terminal", () => {
  const onTerminal = (cwd, args) => {
    const command = `"${process.execPath}" "${WEIR}" run rules.json --events events ${args}`;
    const env = { ...process.env, TERM: "xterm", NO_COLOR: "1" };
    return spawnSync("script", ["-qec", command, "/dev/null"], {
      cwd,
      env,
      encoding: "utf8",
    }).stdout.replaceAll("\r", "");
  };

  test("results are readable, and a table of the rules closes the run", () => {
    const events = ndjson([event(1, "u", "order"), event(2, "u", "pay"), event(3, "v", "order")]);
    const screen = onTerminal(scratch({ "rules.json": { ...PAIR, timeouts: true }, events }), "");
    expect(screen).toMatch(
      /^match {2}pair {2}user=u .*\n {2}a {2}1 {2}action=order\n {2}b {2}2 {2}action=pay\n/,
    );
    expect(screen).toContain("rule  events  matches  timeouts\npair       3        1         1\n");
  });

  test.each(["text", "json", "csv"])(
    "no control character of an event reaches it under --format %s",
    (format) => {
      const nasty = "\x1b]0;title\x07\x9b2J\x7f\u202e";
      const events = [
        event(5, nasty, "order"),
        { ...event(6, nasty, "pay"), [nasty]: nasty },
        event(1, nasty, "late"),
        event(nasty),
      ];
      const rule = { ...PAIR, description: nasty, select: { user: "user", more: "user > 1" } };
      const folder = scratch({ "rules.json": rule, events: `${ndjson(events)}${nasty}\n` });
      const screen = onTerminal(folder, `--format ${format}`);
      expect(screen).toContain("\\u009b2J");
      expect(screen.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
    },
  );

  test("a long file shows a progress bar", () => {
    const slow =
      "export const slow = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 150) === 0;";
    const events = ndjson(Array(8).fill({ text: "x".repeat(65_000) }));
    const folder = scratch({
      "rules.json": { id: "r", pattern: [{ name: "a", where: "slow(text)" }] },
      "slow.mjs": slow,
      events,
    });
    expect(onTerminal(folder, "--functions slow.mjs")).toMatch(/█+░* \d+% {2}\d events/);
  });
});
