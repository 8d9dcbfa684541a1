import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runSql } from "../../../test/support/databases.ts";
import { ROOT } from "../../../test/support/weir.ts";
import { receiver } from "./support/receiver.ts";
import { eventually, newDatabase, order, PAID, pay, serve } from "./support/serve.ts";

const keysOf = (results) => results.map(({ rule, key }) => key ?? rule);

test("the database of the first release opens, and everything in it goes on", async () => {
  const db = newDatabase();
  copyFileSync(join(ROOT, "fixtures/stored/service-v1/weir.db"), db);
  const audit = await receiver();
  const webhooks = [{ name: "audit", url: audit.url, secret: "s" }];
  const service = await serve({ db, timeField: "at", retention: "36500d", keyRetention: "36500d", webhooks });
  expect(keysOf(await service.results())).toEqual(["done", "silent"]);
  expect((await service.status()).totals).toMatchObject({
    events: 7,
    rejected: 1,
    waiting: 1,
    partialMatches: 3,
  });

  const resent = await service.send([{ action: "order", user: "logged", at: 300_000 }, "bad"], {
    "idempotency-key": "batch-1",
  });
  expect([resent.headers.get("idempotency-replayed"), resent.body.accepted]).toEqual(["true", 1]);
  const open = ["draining", "checkpointed", "logged"];
  await service.send(open.map((user) => ({ action: "pay", user, at: 400_000 })));
  await eventually(() => audit.results().length === 5);
  expect(keysOf(audit.results())).toEqual(["done", "silent", ...open]);
  expect(service.logs.filter(({ level }) => level === "warn" || level === "error")).toEqual([]);
});

test("a database with a checkpoint of version 2 opens, with its windows, lists and quarantines", async () => {
  const db = newDatabase();
  copyFileSync(join(ROOT, "fixtures/stored/service-v2/weir.db"), db);
  const service = await serve({ db, timeField: "at", retention: "36500d", limits: { outputPerEvent: 100 } });
  const { quarantined, totals, cursor } = await service.status();
  expect([quarantined.map(({ id }) => id), totals.waiting]).toEqual([["stopped", "halted"], 1]);
  const event = (action, user) => ({ action, user, at: 400_000 });
  await service.send([
    event("pay", "logged"),
    event("ask", "checkpointed"),
    ...["old", "kept", "new"].map((user) => event("login", user)),
    ...["stopped", "lifted", "halted", "end"].map((action) => event(action, "fresh")),
  ]);
  expect((await service.results()).slice(Number(cursor))).toMatchObject([
    { rule: "paid", key: "logged" },
    { rule: "spent", output: { total: 12 } },
    { events: { login: [{ user: "kept" }] } },
    { events: { login: [{ user: "new" }] } },
    { rule: "lifted" },
  ]);
  expect(service.logs.filter(({ level }) => level === "warn" || level === "error")).toEqual([]);
});

test("a copy that is taken while the service runs is a backup", async () => {
  const [db, backup] = [newDatabase(), newDatabase()];
  const service = await serve({ db });
  await service.putRule(PAID);
  await service.send([order("a", 1), pay("a", 2), order("b", 3)]);
  await runSql(db, `vacuum into '${backup}'`);
  await service.send(pay("b", 4));
  const restored = await serve({ db: backup });
  await restored.send(pay("b", 4));
  expect(keysOf(await restored.results())).toEqual(["a", "b"]);
  expect(await restored.results()).toEqual(await service.results());
});
