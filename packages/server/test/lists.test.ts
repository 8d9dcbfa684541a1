import { expect, test } from "vitest";
import { newDatabase, order, PAID, serve, unpaidWithin } from "./support/serve.ts";

const LONG = { id: "blocked", list: Array.from({ length: 3000 }, (_, at) => `address-${at}`) };
const BAD = { id: "bad", condition: "ip in list('blocked')" };
const TWICE = {
  id: "twice",
  within: "1h",
  pattern: [{ name: "login", where: "condition('bad')", times: 2 }],
};
const logins = (first, ...ips) => ips.map((ip, at) => ({ ip, timestamp: first + at }));
const ipsOf = (results) => results.map(({ events }) => events.login.map(({ ip }) => ip));

async function serveLists(options) {
  const service = await serve(options);
  for (const document of [LONG, BAD, TWICE]) expect((await service.putRule(document)).status).toBe(201);
  return {
    ...service,
    change: (body, headers) => service.request("POST", "/v1/lists/blocked/items", body, headers),
  };
}

test("a change of a list's items holds from the next event, restarts no rule, and outlasts a restart", async () => {
  const db = newDatabase();
  const first = await serveLists({ db });
  await first.send(logins(1, "address-0", "new"));
  const { body } = await first.change({ add: ["new"], remove: ["address-0"] });
  expect(body).toMatchObject({
    outcome: "updated",
    version: 2,
    items: 3000,
    added: 1,
    removed: 1,
    dropped: 0,
  });
  await first.send(logins(3, "address-0", "new"));
  await first.close();
  const second = await serve({ db });
  await second.send(logins(5, "address-0", "new"));
  expect(ipsOf(await second.results())).toEqual([
    ["address-0", "new"],
    ["new", "new"],
  ]);
});

test("a long list is abridged wherever it is not asked for", async () => {
  const service = await serveLists();
  const get = async (path) => (await service.get(path)).body;
  const abridged = { id: "blocked", list: { items: 3000, stored: expect.any(String) } };
  expect((await get("/v1/rules?documents=true")).rules).toMatchObject([
    { kind: "condition", readers: ["twice"], counters: null },
    { kind: "list", items: 3000, readers: ["bad"], document: abridged },
    { kind: "rule", readers: [] },
  ]);
  expect(await get("/v1/rules/blocked")).toEqual(LONG);
  const described = { ...(await get("/v1/rules/blocked?abridge")), description: "Bad" };
  expect((await service.request("POST", "/v1/validate", described)).body.valid).toBe(true);
  expect((await service.putRule(described)).body).toMatchObject({ version: 2, items: 3000, added: 0 });
  expect((await get("/v1/rules/blocked/history")).versions[1]).toMatchObject({
    added: 3000,
    document: abridged,
  });
  expect(await get("/v1/lists/blocked/items?search=2999")).toEqual({
    items: ["address-2999"],
    matching: 1,
    total: 3000,
    version: 2,
  });
});

test("a wrong change of a list is refused with its cause", async () => {
  const service = await serveLists();
  const answers = [
    await service.request("DELETE", "/v1/rules/blocked"),
    await service.change({ add: ["a"] }, { "if-match": '"7"' }),
    await service.change({ add: [{}] }),
    await service.change({ add: "a" }),
    await service.request("POST", "/v1/lists/twice/items", { add: ["a"] }),
    await service.get("/v1/lists/none/items"),
  ];
  expect(answers.map(({ status, body }) => `${status} ${body.code}`)).toEqual([
    "409 rule-in-use",
    "412 conflict",
    "400 invalid-rule",
    "400 bad-request",
    "409 wrong-kind",
    "404 not-found",
  ]);
});

test("a match that only waits for its window is told of beforehand, and finishes when its rule is disabled with drain", async () => {
  const service = await serve();
  for (const rule of [PAID, unpaidWithin("1m")]) await service.putRule(rule);
  await service.send(order("a", 1));
  const waiting = async (id) => (await service.get(`/v1/rules/${id}/status`)).body.waitingMatches;
  expect([await waiting("paid"), await waiting("unpaid")]).toEqual([0, 1]);
  expect((await service.request("POST", "/v1/validate", unpaidWithin("2m"))).body.change.waitingMatches).toBe(
    1,
  );

  const disable = (...ids) => service.request("POST", "/v1/rules/enabled?drain", { ids, enabled: false });
  expect((await disable("paid", "none")).status).toBe(404);
  expect((await disable("paid", "unpaid")).body.changes).toMatchObject([
    { id: "paid", version: 2 },
    { id: "unpaid", version: 2, dropped: 0 },
  ]);
  await service.send([order("b", 2), order("c", 100_000)]);
  expect(await service.results()).toMatchObject([{ rule: "unpaid", key: "a" }]);
});
