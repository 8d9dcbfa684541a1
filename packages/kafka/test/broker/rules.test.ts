import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { openStore } from "@weir/store";
import { expect, onTestFinished, test } from "vitest";
import {
  byId,
  closingEvents,
  LOCAL_RULES,
  libraryResults,
  MOVED_RULES,
  REPLAY,
  randomEvents,
} from "../support/streams.ts";
import { until } from "./support/processes.mjs";
import { createSite } from "./support/site.ts";

const PART = 2000;

test("rules keyed unlike the topic match a backlog, whose partitions wait for one another", async () => {
  const site = await createSite({ rules: [...LOCAL_RULES, ...MOVED_RULES], partitions: 5 });
  const events = [...randomEvents(5 * PART, { seed: 4 }), ...closingEvents(5)];
  await site.send(events);
  // Without --partition-by, even the rules keyed by user are repartitioned.
  const workers = [0, 1].map(() => site.worker(["--idle-timeout", "off", "--limit", "bufferedEvents=800"]));
  await site.expectResultsOf(events);
  expect(workers.map(({ log }) => log).join()).toMatch(
    /1 on the input's partitions, 7 repartitioned.*--partition-by/,
  );
});

test("rules added to the store during the run match from then on, also after a kill", async () => {
  const site = await createSite();
  const db = join(site.folder, "weir.db");
  const store = await openStore(db);
  onTestFinished(() => store.close());
  const [standing, added] = [LOCAL_RULES.slice(0, 2), [LOCAL_RULES[2], ...MOVED_RULES.slice(0, 3)]];
  await store.push(standing);
  const before = randomEvents(PART, { seed: 5 });
  const after = [...randomEvents(2 * PART, { seed: 6, from: PART }), ...closingEvents(4)];
  const start = () => site.worker([...REPLAY, "--session-timeout", "5s"], { rules: ["--db", db] });
  const workers = [start(), start()];
  await Promise.all(workers.map((worker) => worker.runs(2)));
  await site.send(before);
  await site.consumed();

  await store.push(added);
  await Promise.all(workers.map((worker) => worker.logs(/Rules changed: 4 set/)));
  await site.send(after.slice(0, PART));
  await site.consumed();
  await workers[0].stop("SIGKILL");
  await site.send(after.slice(PART));

  const expected = [...libraryResults(standing, [...before, ...after]), ...libraryResults(added, after)];
  await site.results(expected.length);
  await workers[1].stop();
  expect(byId(await site.results())).toEqual(byId(expected));
});

test("items that are added to a stored list reach repartitioned rules, and restart none", async () => {
  const site = await createSite({ partitions: 2 });
  const db = join(site.folder, "weir.db");
  const store = await openStore(db);
  onTestFinished(() => store.close());
  const list = Array.from({ length: 20_000 }, (_, at) => 1000 + at);
  const pattern = [
    { name: "first", where: "amount == 1" },
    { name: "listed", where: "amount in list('watched')" },
  ];
  await store.push([
    { id: "watched", list },
    { id: "pair", keyBy: "shop", pattern },
  ]);
  const worker = site.worker(REPLAY, { rules: ["--db", db] });
  const send = (amounts, from) =>
    site.send([
      ...amounts.map((amount, at) => ({ timestamp: from + at, user: "u0", shop: "s", amount })),
      ...closingEvents(2, from + 10),
    ]);
  await send([1, 7], 0);
  await until("the first event", () => worker.metric("weir_partial_matches"));

  await store.changeList("watched", { add: [7], remove: [1000] });
  await worker.logs(/Rules changed/);
  await send([1000, 7], 100);
  expect(await site.results(1)).toMatchObject([{ start: 0, end: 101 }]);
});

test("a quarantine shows in the health and the metrics, survives a restart, and is lifted on request", async () => {
  const pattern = [
    { name: "a", where: "kind == open" },
    { name: "b", where: "kind == close" },
  ];
  const site = await createSite({ rules: [{ id: "noisy", keyBy: "user", pattern }], partitions: 1 });
  const burst = (user, opens) =>
    [...Array(opens).fill("open"), "close"].map((kind) => ({ timestamp: 1, user, kind }));
  const start = () => site.worker([...REPLAY, "--limit", "outputPerEvent=10"]);
  await site.send(Array.from({ length: 12 }, (_, user) => burst(`u${user}`, 20)).flat());
  const first = start();
  await first.logs(/noisy\\" is quarantined in this partition/);
  await first.stop();

  const second = start();
  await second.runs(1);
  expect((await second.health()).quarantined).toMatchObject([
    { rule: "noisy", topic: site.topic, partition: 0 },
  ]);
  expect(await second.metric("weir_rule_quarantined", "noisy")).toBe(1);
  const lift = async () => (await second.get("/rules/noisy/quarantine", { method: "DELETE" })).status;
  expect([await lift(), await lift()]).toEqual([204, 404]);
  await site.send(burst("u99", 1));
  await until("a match", async () => (await site.results()).some(({ key }) => key === "u99"));
});

test("a changed rule file is picked up, and a faulty one leaves the last good rule running", async () => {
  const rule = (where) => [{ id: "big", pattern: [{ name: "it", where }] }];
  const site = await createSite({ rules: rule("amount > 10"), partitions: 1 });
  const file = join(site.folder, "rules/rules.json");
  const worker = site.worker(REPLAY);
  await site.send([{ timestamp: 1, amount: 50 }]);
  await site.results(1);

  writeFileSync(file, JSON.stringify(rule("amount > 100")));
  await worker.logs(/Rules changed/);
  writeFileSync(file, JSON.stringify(rule("amount >")));
  await worker.logs(/"level":"error"/);
  await site.send([50, 500].map((amount) => ({ timestamp: 2, amount })));
  await site.consumed();
  expect((await site.results(2)).map(({ events }) => events.it[0].amount)).toEqual([50, 500]);
});
