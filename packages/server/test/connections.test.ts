import { expect, test } from "vitest";
import {
  DATABASES,
  POOLER,
  pooledDatabase,
  runSql,
  scratchDatabase,
} from "../../../test/support/databases.ts";
import { proxyFor } from "../../store/test/support/proxy.ts";
import { EVERY, eventually, numbersOf, serve } from "./support/serve.ts";

const [, POSTGRES, MARIADB] = DATABASES;

test.skipIf(POOLER.skip)("a pooler is refused in transaction mode, and serves in session mode", async () => {
  await expect(serve({ db: await pooledDatabase("transaction") })).rejects.toThrow(
    /pooler in transaction mode/,
  );
  const service = await serve({ db: await pooledDatabase("session") });
  await service.putRule(EVERY);
  await service.send({ n: 1 });
  expect(numbersOf(await service.results())).toEqual([1]);
});

test.skipIf(POSTGRES.skip)("no event stops a service on an old database that is not UTF-8", async () => {
  const db = await scratchDatabase("postgres", "encoding 'WIN1251' locale 'C' template template0");
  await runSql(db, "create table weir_migrations (component text, version bigint, name text)");
  const service = await serve({ db });
  expect(service.logs[0]).toMatchObject({ level: "warn", message: expect.stringContaining("WIN1251") });
  await service.putRule({ ...EVERY, keyBy: "n" });
  const send = () => service.send('{"n":"東京"}\n日本語\n', { "idempotency-key": "clé" });
  const [first, again] = [await send(), await send()];
  expect([first.status, again.headers.get("idempotency-replayed")]).toEqual([200, "true"]);
  expect(again.body).toEqual(first.body);
  expect(numbersOf(await service.results())).toEqual(["東京"]);
});

test.skipIf(POSTGRES.skip || MARIADB.skip)(
  "a network that falls silent fails senders and /readyz before any statement's deadline",
  () =>
    Promise.all(
      ["postgres", "mysql"].map(async (dialect) => {
        const proxy = await proxyFor(await scratchDatabase(dialect));
        const service = await serve({ db: proxy.url });
        proxy.state = "silent";
        expect((await service.send({})).status).toBe(503);
        expect((await service.get("/readyz")).status).toBe(503);
        expect(service.logs.map(({ message }) => message).join()).toContain("no answer for 7 seconds");
        proxy.cut();
        proxy.state = "up";
        await eventually(async () => (await service.send({})).status === 200);
      }),
    ),
);
