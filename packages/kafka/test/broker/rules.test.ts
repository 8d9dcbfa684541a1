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
