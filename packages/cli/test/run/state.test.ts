import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratch } from "../../../../test/support/weir.ts";
import { EVERY, event, ndjson, PAIR, run, start, UNPAID } from "./support.ts";

const STATE = ["--state", "state"];
const rules = [{ ...PAIR, timeouts: true }, UNPAID];
/** Up to three seconds out of order, also across any cut. */
const stream = (length) =>
  Array.from({ length }, (_, n) =>
    event(n * 700 + ((n * 7919) % 3000), `u${n % 7}`, n % 3 ? "order" : "pay"),
  );

test("daily files give what their concatenation gives, with events out of order across the cuts", () => {
  const events = stream(90);
  const folder = scratch({ "rules.json": rules });
  const over = (some, ...flags) => run(folder, ["--lateness", "3s", ...flags], { input: ndjson(some) });
  const days = [over(events.slice(0, 30), ...STATE), over(events.slice(30, 61), ...STATE, "--keep-open")];
  expect(days[0].stderr).toMatch(/Saved \d+ partial matches and \d+ events waiting .*--finish/);
  days.push(over(events.slice(61), ...STATE, "--finish"));

  const whole = over(events).results;
  expect(new Set(whole.map(({ type }) => type))).toEqual(new Set(["match", "timeout"]));
  expect(days.flatMap(({ results }) => results)).toEqual(whole);
  expect(readdirSync(folder)).toEqual(["rules.json"]);
});

test("a damaged state is refused and left as it is, and so is a sound one after a refused file", () => {
  const folder = scratch({ "rules.json": PAIR });
  const path = join(folder, "state");
  run(folder, STATE, { input: ndjson([event(1, "ada", "order")]) });
  const sound = readFileSync(path, "utf8");
  for (const damaged of [sound.slice(0, -20), sound.replace("ada", "eve"), "", "{}"]) {
    writeFileSync(path, damaged);
    const { status, stdout, stderr } = run(folder, STATE, { input: ndjson([event(2, "ada", "pay")]) });
    expect([status, stdout, stderr]).toEqual([
      1,
      "",
      expect.stringMatching(/state file state is damaged.*left as it is/),
    ]);
    expect(readFileSync(path, "utf8")).toBe(damaged);
  }
  writeFileSync(path, sound);
  expect(
    run(folder, STATE, { input: ndjson([event(2, "ada", "pay"), event("01/02/2024", "ada", "pay")]) }).status,
  ).toBe(1);
  expect(readFileSync(path, "utf8")).toBe(sound);
});

test("a state that could not be saved is refused before any event", () => {
  const { status, stdout } = run(scratch({ "rules.json": EVERY }), ["--state", "none/state"], {
    input: "{}",
  });
  expect([status, stdout]).toEqual([1, ""]);
});

test("a rule that changed since the state was saved says what it dropped", () => {
  const folder = scratch({ "rules.json": PAIR });
  run(folder, STATE, { input: ndjson([event(1, "u", "order")]) });
  writeFileSync(join(folder, "rules.json"), JSON.stringify({ ...PAIR, within: "1m" }));
  const { stdout, stderr } = run(folder, STATE, { input: ndjson([event(2, "u", "pay")]) });
  expect([stdout, stderr]).toEqual(["", expect.stringMatching(/pair was changed.*1 partial match dropped/)]);
});

test("Ctrl-C on a pipe saves the state, and decides no absence", async () => {
  const folder = scratch({ "rules.json": [PAIR, UNPAID] });
  const first = start(folder, STATE);
  first.send(event(1, "a", "order"), event(2, "b", "order"), event(3, "b", "pay"));
  await first.until(() => first.results().length === 1);
  first.child.kill("SIGINT");
  expect([await first.ended, first.results().length]).toEqual([130, 1]);
  expect(run(folder, STATE, { input: ndjson([event(4, "a", "pay")]) }).results).toMatchObject([
    { rule: "pair", start: 1 },
  ]);
});

test.each([["--lateness=3s"], ["--sort"]])(
  "after Ctrl-C in a file, the same command goes on from there: %s",
  async (flag) => {
    const folder = scratch({ "rules.json": rules, "day.ndjson": ndjson(stream(20_000)) });
    const args = ["--events", "day.ndjson", flag];
    const first = start(folder, [...args, ...STATE, "--finish"]);
    // The results fill the pipe many times over, so the run cannot end before the signal.
    first.child.stdout.once("data", () => first.child.kill("SIGINT"));
    expect([await first.ended, existsSync(join(folder, "state"))]).toEqual([130, true]);

    const second = run(folder, [...args, ...STATE, "--finish"]);
    expect(second.stderr).toMatch(/^Going on after [\d,]+ events of day\.ndjson/);
    expect(second.stdout).not.toBe("");
    expect(first.stdout + second.stdout === run(folder, args).stdout).toBe(true);
  },
);

test("a second run is locked out while the first lives, and takes over once it was killed", async () => {
  const folder = scratch({ "rules.json": EVERY });
  const first = start(folder, STATE);
  first.send(event(1, "a", "order"));
  await first.until(() => first.results().length === 1);
  const second = run(folder, STATE, { input: "{}" });
  expect([second.status, second.stdout, second.stderr]).toEqual([
    1,
    "",
    expect.stringContaining(`process ${first.child.pid}`),
  ]);
  first.child.kill("SIGKILL");
  await first.ended;
  expect([run(folder, STATE, { input: "{}" }).status, readdirSync(folder)]).toEqual([
    0,
    ["rules.json", "state"],
  ]);
});

test("a wrongly dated event does not poison the state, even alone in its run", () => {
  const folder = scratch({ "rules.json": [PAIR, UNPAID] });
  const over = (...events) =>
    run(folder, STATE, { input: ndjson(events) }).results.map(({ code, rule }) => code ?? rule);
  const future = event("2999-01-01", "x", "other");
  expect([over(event(1, "a", "order"), future), over(future), over(event(2, "a", "pay"))]).toEqual([
    ["future-event"],
    ["future-event"],
    ["pair"],
  ]);
});

test.each(["state-v1", "state-v2"])("the stored %s goes on", (name) => {
  const stored = readFileSync(join(ROOT, "fixtures/stored", name, "weir.state"));
  const folder = scratch({ "rules.json": [PAIR, UNPAID], state: stored });
  const over = (flags, ...events) =>
    run(folder, ["--lateness", "1s", ...STATE, ...flags], { input: ndjson(events) }).results;
  // The state holds the orders of ada at 1 s and of bo at 2 s, and that of cy at 4 s still waits for its turn.
  expect([
    ...over([], event(5000, "ada", "pay")),
    ...over(["--finish"], event(6000, "cy", "pay")),
  ]).toMatchObject([
    { rule: "pair", key: "ada", start: 1000 },
    { rule: "pair", key: "cy", start: 4000 },
    { rule: "unpaid", key: "bo", start: 2000 },
  ]);
});
