import { expect, test } from "vitest";
import { runSql } from "../../../test/support/databases.ts";
import { EVERY, eventually, newDatabase, order, PAID, pay, serve } from "./support/serve.ts";

const WIDER = { ...PAID, within: "2h" };

test("a rule is created, read, listed and removed, and each change is live when it is answered", async () => {
  const service = await serve();
  const created = await service.putRule(PAID);
  expect([created.status, created.headers.get("etag"), created.body.outcome]).toEqual([201, '"1"', "added"]);
  await service.send([order("a", 1), order("b", 2), pay("a", 3)]);

  expect((await service.get("/v1/rules/paid")).body).toEqual(PAID);
  expect((await service.get("/v1/rules/paid", { "if-none-match": '"1"' })).status).toBe(304);
  const entry = { id: "paid", version: 1, state: "enabled", counters: { matches: 1, partialMatches: 1 } };
  expect((await service.get("/v1/rules?documents")).body.rules).toMatchObject([{ ...entry, document: PAID }]);
  expect((await service.putRule(PAID)).body).toMatchObject({ outcome: "unchanged", version: 1 });

  expect((await service.request("DELETE", "/v1/rules/paid")).body).toMatchObject({
    outcome: "removed",
    dropped: 1,
  });
  await service.send(pay("b", 4));
  expect(await service.results()).toHaveLength(1);
  expect((await service.get("/v1/rules/paid")).status).toBe(404);
  expect((await service.request("DELETE", "/v1/rules/paid")).status).toBe(404);
});

test("a change keeps, drops or drains partial matches, and validation tells which beforehand", async () => {
  const service = await serve();
  const preview = async (rule) => (await service.request("POST", "/v1/validate", rule)).body.change;
  expect(await preview(PAID)).toBeNull();
  await service.putRule(PAID);
  await service.send(order("a", 1));

  const described = { ...PAID, description: "Paid in time." };
  expect(await preview(described)).toEqual({
    keepsPartialMatches: true,
    partialMatches: 1,
    waitingMatches: 0,
  });
  expect((await service.putRule(described)).body).toMatchObject({ outcome: "updated", dropped: 0 });
  expect(await preview(WIDER)).toEqual({ keepsPartialMatches: false, partialMatches: 1, waitingMatches: 0 });
  expect((await service.putRule(WIDER, "?drain=true")).body).toMatchObject({
    outcome: "restarted",
    draining: 1,
  });
  await service.send(order("b", 2));
  await service.send(pay("a", 3));
  expect((await service.putRule(PAID)).body).toMatchObject({ outcome: "restarted", dropped: 1 });
  await service.send(pay("b", 4));
  expect(await service.results()).toMatchObject([{ key: "a" }]);
});

test("of two editors with one ETag, one wins", async () => {
  const service = await serve();
  const put = async (rule, headers) => (await service.putRule(rule, "", headers)).status;
  expect(await put(PAID, { "if-match": "*" })).toBe(412);
  expect(await put(PAID, { "if-none-match": "*" })).toBe(201);
  expect(await put(WIDER, { "if-none-match": "*" })).toBe(412);
  const edits = ["2h", "3h"].map((within) => put({ ...PAID, within }, { "if-match": '"1"' }));
  expect((await Promise.all(edits)).sort()).toEqual([200, 412]);
  const stale = await service.request("DELETE", "/v1/rules/paid", undefined, { "if-match": '"1"' });
  expect(stale.body).toMatchObject({ code: "conflict", etag: '"2"' });
  expect(await put(PAID, { "if-match": '"7", W/"2"' })).toBe(200);
});

test("history keeps authors and notes, and a rollback is a new version", async () => {
  const service = await serve();
  await service.putRule(PAID, "?author=Zo%C3%AB&note=first");
  await service.putRule(WIDER);
  const rollBack = (body) => service.request("POST", "/v1/rules/paid/rollback", body);
  expect((await rollBack({ version: 1 })).body).toMatchObject({ version: 3, outcome: "restarted" });
  expect((await service.get("/v1/rules/paid/history")).body.versions).toMatchObject([
    { version: 3, document: PAID, differences: [{ path: "/within" }] },
    { version: 2, document: WIDER, author: null },
    { version: 1, action: "created", author: "Zoë", note: "first" },
  ]);
  expect((await rollBack({ version: 9 })).status).toBe(404);
  expect((await rollBack({ version: "one" })).status).toBe(400);
  expect((await service.get("/v1/rules/other/history")).status).toBe(404);
});

test("an invalid rule gets 400 with its diagnostics, and validation gives the same", async () => {
  const service = await serve();
  const failing = { ...PAID, tests: [{ name: "pays", events: [order("a", 1)], matches: [{ order: [0] }] }] };
  const cases = [
    ['{\n"id": "paid",\n"patern": []}', { line: 3, path: "/patern" }],
    ['{"id": "paid", "id": "paid"}', { code: "duplicate-property" }],
    ["{", { line: 1 }],
    ["", { code: "not-one-rule" }],
    [[PAID, PAID], { code: "not-one-rule" }],
    [failing, { code: "test-failed" }],
    [{ ...PAID, from: "nothing" }, { path: "/from" }],
  ];
  for (const [rule, diagnostic] of cases) {
    const { status, body } = await service.request("PUT", "/v1/rules/paid", rule);
    expect([status, body.code]).toEqual([400, "invalid-rule"]);
    expect(body.diagnostics).toContainEqual(expect.objectContaining(diagnostic));
    const validation = await service.request("POST", "/v1/validate", rule);
    expect(validation.body).toEqual({ valid: false, diagnostics: body.diagnostics, change: null });
  }
  expect((await service.request("PUT", "/v1/rules/other", PAID)).body.diagnostics[0].code).toBe(
    "id-mismatch",
  );
  expect((await service.putRule(PAID, "?drian=true")).body.message).toContain("drian");
  expect((await service.get("/v1/rules")).body.rules).toEqual([]);
});

test("a rule file with comments and no id is taken, under any id", async () => {
  const service = await serve();
  const ids = ["__proto__", "a/b?c#d", "金额 100%", "history"];
  for (const id of ids) {
    const path = `/v1/rules/${encodeURIComponent(id)}`;
    expect(
      (await service.request("PUT", path, '\uFEFF// All.\r\n{"pattern": [{"name": "a"},]}')).status,
    ).toBe(201);
    expect((await service.get(`${path}/status`)).body.id).toBe(id);
  }
  await service.send({});
  expect((await service.results()).map(({ rule }) => rule).sort()).toEqual(ids.toSorted());
  expect((await service.get("/v1/rules/%00")).status).toBe(404);
  expect((await service.get("/v1/rules/%E0")).status).toBe(400);
});

test("a rule that another reads cannot be removed", async () => {
  const service = await serve();
  await service.putRule(PAID);
  await service.putRule({ ...EVERY, from: "paid" });
  const { status, body } = await service.request("DELETE", "/v1/rules/paid");
  expect([status, body.readers]).toEqual([409, ["every"]]);
});

test("a row written with plain SQL runs, and an invalid one leaves its last good version, also after a restart", async () => {
  const db = newDatabase();
  const first = await serve({ db });
  await runSql(
    db,
    `insert into weir_rules (id, version, document) values ('paid', 1, '${JSON.stringify(PAID)}')`,
  );
  await eventually(async () => (await first.get("/v1/rules/paid/status")).body.counters);
  await first.send(order("a", 1));
  await runSql(db, "update weir_rules set document = '{broken'");
  await eventually(() => first.logs.some(({ level, rule }) => level === "error" && rule === "paid"));
  await first.close();

  const second = await serve({ db });
  await second.send(pay("a", 2));
  expect((await second.get("/v1/rules/paid/status")).body).toMatchObject({
    state: "invalid",
    runningVersion: 1,
    diagnostics: [{ code: "not-json" }],
    counters: { matches: 1 },
  });
  expect((await second.get("/v1/rules/paid")).body).toBe("{broken");
  expect((await second.putRule(PAID, "", { "if-match": '"1"' })).status).toBe(412);
  expect((await second.putRule(PAID)).body.outcome).toBe("updated");
});
