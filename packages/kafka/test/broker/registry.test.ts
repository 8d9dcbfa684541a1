import { connect, createServer } from "node:net";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { framed } from "../support/frames.ts";
import { EVERY_EVENT, REPLAY } from "../support/streams.ts";
import { freePorts } from "./support/broker.mjs";
import { avroByJava, startRegistry } from "./support/registry.mjs";
import { createSite } from "./support/site.ts";

const PAYMENT = {
  type: "record",
  name: "Payment",
  fields: [
    { name: "timestamp", type: { type: "long", logicalType: "timestamp-micros" } },
    { name: "user", type: "string" },
    { name: "serial", type: ["null", "long"], default: null },
    { name: "amount", type: { type: "bytes", logicalType: "decimal", precision: 9, scale: 2 } },
  ],
};
const DATUM =
  '{"timestamp":1700000000123456,"user":"u1","serial":{"long":9007199254740993},"amount":"\\u0007\\u00cf"}';
const EVENT = {
  timestamp: "2023-11-14T22:13:20.123456Z",
  user: "u1",
  serial: "9007199254740993",
  amount: 19.99,
};
const LATER = { timestamp: 1_700_000_001_000, user: "u1" };

let registry: Awaited<ReturnType<typeof startRegistry>>;
let avro: Buffer;
let json: Buffer;

beforeAll(async () => {
  registry = await startRegistry();
  avro = framed(await registry.register("payments-value", PAYMENT), await avroByJava(PAYMENT, DATUM));
  const id = await registry.register(
    "logins-value",
    { $schema: "http://json-schema.org/draft-07/schema#", type: "object" },
    { schemaType: "JSON" },
  );
  json = framed(id, JSON.stringify(LATER));
});
afterAll(() => registry?.stop());

const eventsOf = (results) => results.map(({ events }) => events.it[0]);

test("without the flag, framed JSON is read, and an Avro record's dead letter names the flag", async () => {
  const site = await createSite({ rules: EVERY_EVENT, partitions: 1 });
  await site.sendRecords([avro, json].map((value) => ({ key: "u1", value })));
  site.worker(REPLAY);
  expect(eventsOf(await site.results(1))).toEqual([LATER]);
  expect(await site.deadLetters(1)).toMatchObject([
    { offset: 0, message: expect.stringContaining("--schema-registry") },
  ]);
});

test("a registry that is down holds the partition, and then Avro is read with every digit", async () => {
  const site = await createSite({ rules: EVERY_EVENT, partitions: 1 });
  const key = framed(await registry.register("payments-key", { type: "string" }), Buffer.from("\x04u1"));
  const values = [avro, framed(999_999, "\x02"), avro.subarray(0, -1), json];
  await site.sendRecords(values.map((value) => ({ key, value })));
  const [port] = await freePorts(1);
  const start = () =>
    site.worker([...REPLAY, "--schema-registry", `http://weir:secret@127.0.0.1:${port}${registry.path}`]);

  const first = start();
  await first.logs(/The schema registry at \S+ cannot be reached/);
  expect(await first.stop()).toBe(0);
  const worker = start();
  await worker.fails();
  expect(await worker.metric("weir_consumer_lag", site.topic)).toBe(4);
  expect(await site.deadLetters()).toEqual([]);

  const door = createServer((socket) => {
    const inner = connect(registry.port, "127.0.0.1").on("error", () => {});
    socket
      .on("error", () => {})
      .pipe(inner)
      .pipe(socket);
  });
  door.listen(port, "127.0.0.1");
  onTestFinished(() => void door.close());
  const results = await site.results(2);
  expect(eventsOf(results)).toEqual([EVENT, LATER]);
  expect(results[0].start).toBe(1_700_000_000_123);
  expect((await site.deadLetters(2)).map(({ reason }) => reason)).toEqual(["unknown-schema", "not-avro"]);
  await worker.runs(1);
  expect(worker.log).not.toContain("secret");
});
