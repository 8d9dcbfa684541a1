import { expect, onTestFinished, test, vi } from "vitest";
import { ALL_DATABASES, runSql, scratchDatabase } from "../../../test/support/databases.ts";
import { bloomOf, bloomTest } from "../src/results/bloom.ts";
import { Records } from "../src/state/records.ts";
import { EVERY, eventually, newDatabase, numbered, numbersOf, serve } from "./support/serve.ts";

const COUNT = 3000;
const EVENTS = numbered(1, COUNT, { text: "x".repeat(700) }).map((event) => ({
  ...event,
  user: `u${event.n % 1400}`,
  shop: event.n % 3,
}));

async function serveResults(db) {
  const service = await serve({ db });
  await service.putRule({ ...EVERY, keyBy: ["user", "shop"] });
  await service.putRule({ id: "rare", keyBy: "user", pattern: [{ name: "event", where: "n in [7, 2500]" }] });
  for (let at = 0; at < COUNT; at += 130) await service.send(EVENTS.slice(at, at + 130));
  await eventually(
    async () => (await runSql(db, "select 1 from weir_result_summaries where last_result > 2600"))[0],
  );
  return service;
}

async function allPages(service, query) {
  const found = [];
  for (let before = ""; ; ) {
    const { body } = await service.get(`/v1/results/search?${query}${before}`);
    found.push(...body.results.map((result, at) => [body.cursors[at], body.times[at], result.id]));
    if (body.next === null) return found;
    before = `&before=${body.next}`;
  }
}

for (const { dialect, skip } of ALL_DATABASES) {
  test.skipIf(skip)(`${dialect}: a search finds what a scan finds, newest first, page by page`, async () => {
    const service = await serveResults(await scratchDatabase(dialect));
    const all = (await service.results())
      .map((result, at) => ({ ...result, cursor: String(at + 1) }))
      .reverse();
    const searches = {
      "limit=777": () => true,
      "rule=rare&limit=1": ({ rule }) => rule === "rare",
      "key=u7&key=u200&limit=2": ({ key }) => [key].flat().some((part) => part === "u7" || part === "u200"),
      "rule=every&key=2&from=900&to=1100&limit=50": ({ rule, key, end }) =>
        rule === "every" && key[1] === 2 && end >= 900 && end < 1100,
      "from=1970-01-01T01:00:02.990+01:00": ({ end }) => end >= 2990,
      "type=late&type=match&to=3": ({ end }) => end < 3,
      "rule=rare&key=u8": () => false,
    };
    for (const [query, wanted] of Object.entries(searches)) {
      const expected = all.filter(wanted).map(({ cursor, end, id }) => [cursor, end, id]);
      expect(await allPages(service, query), query).toEqual(expected);
    }
  });
}

test("a search reads only the stretches that hold what it wants", async () => {
  const service = await serveResults(newDatabase());
  const between = vi.spyOn(Records.prototype, "between");
  onTestFinished(() => between.mockRestore());
  async function stretchesRead(query) {
    between.mockClear();
    await service.get(`/v1/results/search?before=1500&${query}`);
    return between.mock.calls.filter(([, first]) => first < 1500).length;
  }
  expect(await stretchesRead("limit=10000")).toBeGreaterThan(3);
  const queries = ["rule=rare", "key=u1200", "from=500&to=501", "key=nobody", "type=error"];
  const counts = [];
  for (const query of queries) counts.push(await stretchesRead(query));
  expect(counts).toEqual([1, 1, 1, 0, 0]);
  expect(numbersOf((await service.get("/v1/results?last=5&rule=rare")).body.results)).toEqual([7, 2500]);
});

test("a result with no time is found by when it was stored, and a time that is none is refused", async () => {
  const service = await serve();
  await service.putRule(EVERY);
  const start = Date.now();
  await service.send({ n: 1 });
  expect(await allPages(service, `from=${start}`)).toHaveLength(1);
  expect(await allPages(service, `to=${start}`)).toEqual([]);
  for (const time of ["yesterday", "2025-13-01", "2025-10-14T09:00"])
    expect((await service.get(`/v1/results/search?from=${time}`)).body.message).toMatch(
      /from: Expected milli/,
    );
});

test("a Bloom filter holds all of its texts, and few others", () => {
  const texts = numbered(1, 2000).map(({ n }) => `user-${n}`);
  const bits = bloomOf(new Set(texts));
  expect(texts.every((text) => bloomTest(text)(bits))).toBe(true);
  expect(numbered(2001, 22_000).filter(({ n }) => bloomTest(`user-${n}`)(bits)).length).toBeLessThan(30);
});
