import { execFile } from "node:child_process";
import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import kafkajs from "kafkajs";
import { expect, inject, onTestFailed, onTestFinished } from "vitest";
import { scratch } from "../../../../../test/support/weir.ts";
import { createClient } from "../../../src/client/create-client.ts";
import { byId, homeOf, libraryResults } from "../../support/streams.ts";
import { brokerClasspath } from "./broker.mjs";
import { spawnWorker, until } from "./processes.mjs";

const READ_COMMITTED = fileURLToPath(new URL("ReadCommitted.java", import.meta.url));
const SEND_SIZE = 1000;

/** Topics, a group and workers of one test's own. Events go to partitions by a hash that is not Kafka's. */
export async function createSite(options = {}) {
  const { rules = [], partitions = 4, topicSettings = {}, resultSettings = {} } = options;
  const address = options.address ?? inject("broker").addresses.PLAINTEXT;
  const group = `g${randomBytes(4).toString("hex")}`;
  const [topic, resultsTopic] = [`${group}-in`, `${group}-out`];
  const folder = scratch({ "rules/rules.json": rules });
  const kafka = new kafkajs.Kafka({
    brokers: [address],
    logLevel: kafkajs.logLevel.NOTHING,
    connectionTimeout: 20_000,
    retry: { retries: 20, initialRetryTime: 50, maxRetryTime: 1000 },
  });
  const admin = kafka.admin();
  const over = new AbortController();
  const lifetime = { signal: over.signal, onRetry() {} };
  const client = createClient({ brokers: [address] });
  const [reader, topics] = [client.reader(lifetime), client.topics(lifetime)];
  const workers = [];
  onTestFailed(() => console.error(workers.map(({ log }, index) => `Worker ${index}:\n${log}`).join("\n")));
  onTestFinished(async () => {
    await Promise.all(workers.map((worker) => worker.stop("SIGKILL")));
    over.abort();
    await admin.disconnect();
  });

  const sizes = new Map();
  async function createTopic(name, count, settings = {}) {
    sizes.set(name, count);
    await topics.create({ topic: name, partitions: count, replicationFactor: 1, settings });
    for (let partition = 0; partition < count; partition++) await reader.bounds({ topic: name, partition });
  }
  // Some tests date their records in 1970, which the usual retention would delete.
  await createTopic(topic, partitions, { "retention.ms": "-1", ...topicSettings });
  await createTopic(resultsTopic, 3, resultSettings);

  const seen = new Map();
  const site = {
    address,
    group,
    topic,
    resultsTopic,
    folder,
    kafka,
    admin,
    reader,
    topics,
    createTopic,

    async deleteTopic(name) {
      await admin.deleteTopics({ topics: [name], timeout: 30_000 });
      await until(`${name} to go`, async () => (await topics.partitionCount(name)) === undefined);
    },

    worker(flags = [], { rules = [join(folder, "rules")], topic = site.topic, ...options } = {}) {
      const where = [
        "--brokers",
        address,
        "--group",
        group,
        "--topic",
        topic,
        "--results-topic",
        resultsTopic,
      ];
      workers.push(spawnWorker([...rules, ...where, ...flags], options));
      return workers.at(-1);
    },

    async sendRecords(messages, { compression, topic = site.topic, idempotent = true } = {}) {
      const producer = kafka.producer({ idempotent });
      await producer.connect();
      for (let at = 0; at < messages.length; at += SEND_SIZE) {
        await producer.send({ topic, compression, messages: messages.slice(at, at + SEND_SIZE) });
      }
      await producer.disconnect();
    },

    recordOf: (event, name = topic) => ({
      key: event.user,
      value: JSON.stringify(event),
      partition: homeOf(event, sizes.get(name)),
    }),
    send: (events, options) =>
      site.sendRecords(
        events.map((event) => site.recordOf(event, options?.topic)),
        options,
      ),

    /** The committed records so far. */
    async records(name) {
      if (!seen.has(name)) seen.set(name, { records: [], offsets: [] });
      const { records, offsets } = seen.get(name);
      for (let partition = 0; partition < ((await topics.partitionCount(name)) ?? 0); partition++) {
        for (let offset = -1; offset !== offsets[partition]; ) {
          offset = offsets[partition] ?? 0;
          const fetched = await reader.fetch({ topic: name, partition }, offset, 0);
          for (const record of fetched.records) records.push({ ...record, partition });
          offsets[partition] = fetched.next;
        }
      }
      return records;
    },

    /** Waits for at least `count` values. */
    async values(name, count) {
      await until(`${count} records in ${name}`, async () => (await site.records(name)).length >= count);
      return (await site.records(name)).map(({ value }) => JSON.parse(value));
    },
    results: (count = 0) => site.values(resultsTopic, count),
    deadLetters: (count = 0) => site.values(`${group}-dead-letters`, count),

    /** Waits until the group has committed all of the input. */
    consumed: () =>
      until("the input to be committed", async () => {
        for (let partition = 0; partition < partitions; partition++) {
          const { end } = await reader.bounds({ topic, partition });
          if (((await reader.groupOffset(group, { topic, partition })) ?? 0) < end) return false;
        }
        return true;
      }),

    async resultsByJava() {
      const java = ["-XX:TieredStopAtLevel=1", "-cp", await brokerClasspath(), READ_COMMITTED];
      const { stdout } = await promisify(execFile)("java", [...java, address, resultsTopic], {
        maxBuffer: 2 ** 30,
      });
      return stdout
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line));
    },

    /** Waits for the results, stops the workers that are left, and compares. */
    async expectResultsOf(events, { documents = rules, read = site.results, engine } = {}) {
      const expected = libraryResults(documents, events, engine);
      for (const { id } of documents) expect(expected.map(({ rule }) => rule)).toContain(id);
      await site.consumed();
      await site.results(expected.length);
      await Promise.all(workers.map((worker) => worker.stop()));
      const results = await read();
      expect(results.length).toBe(expected.length);
      expect(byId(results)).toEqual(byId(expected));
    },
  };
  return site;
}
