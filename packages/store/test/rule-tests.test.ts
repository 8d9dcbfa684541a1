import { expect, test, vi } from "vitest";
import { runSql, scratchDatabase } from "../../../test/support/databases.ts";
import { insertRow, open, rule, updateRow } from "./support/rules.ts";

const tested = (ip) =>
  rule("r", "condition('bad')", {
    tests: [{ name: "t", events: [{ timestamp: 1, ip }], matches: [{ first: [0] }] }],
  });
const BAD = { id: "bad", condition: "ip in list('blocked')" };
const BLOCKED = { id: "blocked", list: Array.from({ length: 3000 }, (_, at) => `address-${at}`) };

test("a rule's tests see the lists and conditions that are stored, or pushed with it", async () => {
  const store = await open(await scratchDatabase("sqlite"));
  await store.push([tested("address-1"), BAD, BLOCKED]);
  await store.put(tested("address-2"));
  await expect(store.put(tested("new"))).rejects.toMatchObject({ name: "FailedTestsError" });
  await store.push([tested("new"), { id: "blocked", list: ["new"] }]);
  expect((await store.get("r")).version).toBe(3);
});

test("a row's tests see the lists of its own time, so a later change of a list stops no rule", async () => {
  const url = await scratchDatabase("sqlite");
  const store = await open(url);
  await runSql(url, insertRow("r", tested("address-1")));
  expect((await store.get("r")).diagnostics).toMatchObject([{ code: "unknown-condition" }]);
  await store.push([BAD, BLOCKED]);
  await store.changeList("blocked", { remove: ["address-1"] });
  expect(await (await open(url)).get("r")).toMatchObject({ valid: true });

  await runSql(url, updateRow("r", { ...tested("address-1"), description: "Again" }));
  expect(await store.get("r")).toMatchObject({
    diagnostics: [{ code: "test-failed" }],
    running: { version: 1 },
  });
});

test("a row whose tests are costly is invalid, and the others run", async () => {
  const url = await scratchDatabase("sqlite");
  const store = await open(url);
  const events = Array.from({ length: 3000 }, (_, timestamp) => ({ timestamp }));
  const pattern = [
    { name: "a", times: { min: 1 }, repeat: "allowCombinations" },
    { name: "b", where: "last" },
  ];
  await runSql(
    url,
    insertRow("costly", { within: "1h", pattern, tests: [{ name: "t", events, matches: [] }] }),
    insertRow("r", rule("r")),
  );
  expect(await store.documents()).toEqual([rule("r")]);
  expect((await store.get("costly")).diagnostics).toMatchObject([{ code: "test-failed" }]);
});

test("so is a row whose tests match without end", async () => {
  const url = await scratchDatabase("sqlite");
  const store = await open(url);
  const events = Array.from({ length: 300 }, (_, timestamp) => ({ timestamp }));
  const pattern = [{ name: "a", times: { min: 1 } }];
  await runSql(url, insertRow("r", { within: "1h", pattern, tests: [{ name: "t", events, matches: [] }] }));
  expect((await store.get("r")).diagnostics[0].message).toMatch(/more than 20,000,000 steps of work/);
});

test("removing a row does not run its tests", async () => {
  const url = await scratchDatabase("sqlite");
  const slow = vi.fn(() => true);
  const store = await open(url, { functions: { slow } });
  await runSql(url, insertRow("r", { ...tested("a"), pattern: [{ name: "first", where: "slow()" }] }));
  expect((await store.remove("r")).outcome).toBe("removed");
  expect(slow).not.toHaveBeenCalled();
});
