import { expect, test } from "vitest";
import { scratch, weir } from "../../../test/support/weir.ts";

const rule = (least) => ({
  id: "r",
  within: 10,
  pattern: [{ name: "a", where: `v > ${least}` }, { name: "b" }],
});
const files = { "old/r.json": rule(1), "new/r.json": rule(5), "e.csv": "timestamp,v\n1,3\n2,9\n3,9\n" };
const diff = (args, options) => weir(["diff", ...args], { cwd: scratch(files), ...options });

test("shows the matches lost, and the partial matches that would go", () => {
  const { status, stdout } = diff(["old", "new", "--events", "e.csv"]);
  expect(status).toBe(0);
  expect(stdout).toContain("r: changed pattern; would lose its partial matches (1 after these events)");
  expect(stdout).toContain(
    "2 → 1 match: 0 gained, 1 lost, 0 changed\n  - from time 1  a e.csv:2; b e.csv:3\n",
  );
});

test("takes the old rules from standard input, and has a JSON form", () => {
  const { stdout } = diff(["-", "old", "--events", "e.csv", "--format", "json"], {
    input: JSON.stringify(rule(5)),
  });
  expect(JSON.parse(stdout).rules).toMatchObject([
    { change: "restarted", gained: { count: 1 }, lost: { count: 0 } },
  ]);
});

test("needs no events to tell a restart, which --exit-code fails", () => {
  expect(diff(["old", "new", "--exit-code"])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("would lose its partial matches\n"),
  });
  expect(diff(["old", "old", "--exit-code"])).toMatchObject({ status: 0, stdout: "0 of 1 rule affected.\n" });
});
