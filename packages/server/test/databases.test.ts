import { randomBytes } from "node:crypto";
import { describe, expect, test } from "vitest";
import { ALL_DATABASES, runSql, scratchDatabase } from "../../../test/support/databases.ts";
import { proxyFor } from "../../store/test/support/proxy.ts";
import { EVERY, eventually, numbered, numbersOf, order, PAID, pay, serve } from "./support/serve.ts";

const count = async (db, table) => Number((await runSql(db, `select count(*) as n from ${table}`))[0].n);
const inPhase = (service, phase) =>
  eventually(async () => (await service.get("/healthz")).body.status === phase);

for (const { dialect, skip } of ALL_DATABASES) {
  describe.skipIf(skip)(dialect, () => {
    test("a second service refuses to start, and a standby takes over", async () => {
      const db = await scratchDatabase(dialect);
      const owner = await serve({ db });
      const standby = await serve({ db, standby: true });
      await expect(serve({ db })).rejects.toThrow(/Another process runs the service "default"/);
      expect((await standby.putRule(PAID)).body.outcome).toBe("pending");
      await eventually(async () => (await owner.get("/v1/rules/paid/status")).body.counters);
      await owner.send(order("a", 1));
      const refused = [
        await standby.send(pay("a", 2)),
        await standby.get("/v1/results"),
        await standby.get("/readyz"),
      ];
      expect(refused.map(({ status, headers }) => [status, headers.get("retry-after")])).toEqual(
        Array(3).fill([503, "1"]),
      );

      await owner.close();
      expect(await count(db, "weir_log")).toBe(0);
      await inPhase(standby, "running");
      await standby.send(pay("a", 3));
      expect(await standby.results()).toMatchObject([{ start: 1, end: 3 }]);
    });

    test("services share one table of rules, and nothing else", async () => {
      const db = await scratchDatabase(dialect);
      const apart = { db, stateDb: await scratchDatabase("sqlite") };
      const services = await Promise.all([{ db, name: "east" }, { db, name: "west" }, apart].map(serve));
      await services[0].putRule(EVERY);
      for (const [n, service] of services.entries()) {
        await eventually(async () => (await service.get("/v1/rules/every/status")).body.counters);
        await service.send({ n }, { "idempotency-key": "same" });
      }
      for (const [n, service] of services.entries()) expect(numbersOf(await service.results())).toEqual([n]);
    });

    test("a former owner cannot commit, and leaves no trace of what it matched", async () => {
      const db = await scratchDatabase(dialect);
      const service = await serve({ db });
      await service.putRule(EVERY);
      await runSql(db, "update weir_services set epoch = epoch + 1");
      const { status } = await service.send({ n: 1 });
      await eventually(async () => (await service.send({ n: 2 })).status === 200);
      expect(service.logs.map(({ message }) => message).join()).toContain("has taken over");
      // The takeover may have been noticed, and undone, before the first event came.
      expect(numbersOf(await service.results())).toEqual(status === 200 ? [1, 2] : [2]);
    });

    test("a checkpoint and a result larger than a packet of MariaDB are kept", async () => {
      const db = await scratchDatabase(dialect);
      const first = await serve({ db });
      await first.putRule({ ...PAID, pattern: [{ ...PAID.pattern[0], times: 6 }, PAID.pattern[1]] });
      // Only MariaDB needs the full 18 MB. On the others, several parts show as much.
      const noiseBytes = dialect === "mysql" ? 2 ** 21 + 2 ** 18 : 2 ** 19;
      const orders = numbered(1, 6).map(({ n }) => ({
        ...order("a", n),
        noise: randomBytes(noiseBytes).toString("base64"),
      }));
      await first.send(orders.slice(0, 3));
      await first.send(orders.slice(3));
      await first.close();
      const second = await serve({ db });
      await second.send(pay("a", 7));
      const [result] = await second.results();
      expect(JSON.stringify(result.events.order) === JSON.stringify(orders)).toBe(true);
    });

    test("the log, old checkpoints and old results are trimmed", async () => {
      const db = await scratchDatabase(dialect);
      const service = await serve({ db, checkpointInterval: 1, retention: 1 });
      await service.putRule(EVERY);
      for (const event of numbered(1, 5)) await service.send(event);
      const counts = () =>
        Promise.all(["weir_log", "weir_checkpoints", "weir_results"].map((table) => count(db, table)));
      await eventually(async () => `${await counts()}` === "0,1,0");
      expect(await runSql(db, "select last_result, result_bytes from weir_services")).toEqual([
        { last_result: 5, result_bytes: 0 },
      ]);
    });

    test.skipIf(dialect === "sqlite")(
      "while the database is away nothing is acknowledged, and then all goes on",
      async () => {
        const proxy = await proxyFor(await scratchDatabase(dialect));
        const service = await serve({ db: proxy.url });
        await service.putRule(PAID);
        await service.send([order("a", 1), order("b", 2)]);
        proxy.cut();
        expect((await service.send(pay("a", 3))).status).toBe(503);
        expect((await service.get("/v1/rules")).status).toBe(503);
        await inPhase(service, "recovering");
        proxy.state = "up";
        await inPhase(service, "running");
        await service.send(pay("b", 4));
        expect(await service.results()).toMatchObject([{ key: "b" }]);
      },
    );

    test.skipIf(dialect === "sqlite")(
      "an owner that was cut off becomes the standby of its successor",
      async () => {
        const db = await scratchDatabase(dialect);
        const proxy = await proxyFor(db);
        const former = await serve({ db: proxy.url });
        const successor = await serve({ db, standby: true });
        await former.putRule(PAID);
        await former.send(order("a", 1));
        proxy.cut();
        await inPhase(successor, "running");
        proxy.state = "up";
        expect((await former.send(pay("a", 2))).status).toBe(503);
        await inPhase(former, "standby");
        await successor.send(pay("a", 3));
        expect(await successor.results()).toMatchObject([{ end: 3 }]);
      },
    );

    test.skipIf(dialect === "sqlite")(
      "with its state elsewhere, it goes on matching without the rules' database",
      async () => {
        const proxy = await proxyFor(await scratchDatabase(dialect));
        const service = await serve({ db: proxy.url, stateDb: await scratchDatabase("sqlite") });
        await service.putRule(EVERY);
        proxy.cut();
        await eventually(() =>
          service.logs.some(({ message }) => message.startsWith("Rules are not being updated")),
        );
        await service.send({ n: 1 });
        expect(numbersOf(await service.results())).toEqual([1]);
      },
    );
  });
}

test("state from a newer release, or with a hole in it, is refused and left alone", async () => {
  const db = await scratchDatabase("sqlite");
  await (await serve({ db })).close();
  await runSql(db, "update weir_services set last_commit = 1");
  await expect(serve({ db })).rejects.toThrow(/record 1 of weir_log is missing/);
  await runSql(db, "insert into weir_migrations values ('service', 99, 'later')");
  const before = await runSql(db, "select * from weir_services");
  await expect(serve({ db })).rejects.toThrow(/newer Weir/);
  expect(await runSql(db, "select * from weir_services")).toEqual(before);
});
