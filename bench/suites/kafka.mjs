/** Worker processes against a real broker on this machine, which shares the cores with them. */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import kafkajs from "kafkajs";
import { missingForBroker, startBroker } from "../../packages/kafka/test/broker/support/broker.mjs";
import { spawnWorker, until } from "../../packages/kafka/test/broker/support/processes.mjs";
import { eventLines } from "../events.mjs";
import { firstRelease, withoutFirstRelease } from "../first-release.mjs";
import { inFreshProcess, median, scaled } from "../measure.mjs";
import { RULES } from "../patterns.mjs";

const BARE_CONSUMER = new URL("../kafka/bare-consumer.mjs", import.meta.url).href;
const PARTITIONS = 4;
const BATCH = 500;
const ROUNDS = 3;
const KEYED = ["--partition-by", "key"];
const OPEN_PAIRS = { id: "open", keyBy: "key", within: "1d", pattern: [{ name: "a" }, { name: "b" }] };

class Site {
  #groups = 0;
  #workers = [];

  constructor(address, folder) {
    this.address = address;
    this.folder = folder;
    const retry = { retries: 20, initialRetryTime: 50, maxRetryTime: 1000 };
    this.kafka = new kafkajs.Kafka({ brokers: [address], logLevel: kafkajs.logLevel.NOTHING, retry });
    this.admin = this.kafka.admin();
  }

  async fill(topic, numPartitions, lines) {
    await this.admin.createTopics({ topics: [{ topic, numPartitions }], waitForLeaders: false });
    const producer = this.kafka.producer({ idempotent: true });
    await producer.connect();
    const batches = Array.from({ length: numPartitions }, () => []);
    const send = (batch) => producer.send({ topic, messages: batch.splice(0) });
    for (const value of lines) {
      const { key } = JSON.parse(value);
      const partition = Number(key.slice(1)) % numPartitions;
      if (batches[partition].push({ key, value, partition }) === BATCH) await send(batches[partition]);
    }
    for (const batch of batches) if (batch.length > 0) await send(batch);
    await producer.disconnect();
  }

  newGroup() {
    return `group-${this.#groups++}`;
  }

  worker(group, topic, rule, flags, program) {
    const file = join(this.folder, `${rule.id}.json`);
    writeFileSync(file, JSON.stringify(rule));
    const where = ["--brokers", this.address, "--group", group, "--topic", topic, "--results-topic", "out"];
    this.#workers.push(spawnWorker([file, ...where, "--idle-timeout", "off", ...flags], { program }));
    return this.#workers.at(-1);
  }

  async committed(groupId, topic) {
    const [{ partitions }] = await this.admin.fetchOffsets({ groupId, topics: [topic] });
    return partitions.reduce((sum, { offset }) => sum + Math.max(0, Number(offset)), 0);
  }

  async close() {
    await Promise.all(this.#workers.map((worker) => worker.stop("SIGKILL")));
    await this.admin.disconnect();
  }
}

const sumOver = async (workers, ...metric) =>
  (await Promise.all(workers.map((worker) => worker.metric(...metric)))).reduce((a, b) => a + b);

/** From the assignment of partitions until all results are committed. */
async function workerRate(site, count, workerCount, flags, matches) {
  const group = site.newGroup();
  const workers = Array.from({ length: workerCount }, () => site.worker(group, "in", RULES.sequence, flags));
  await Promise.any(workers.map((worker) => worker.logs(/Assigned/)));
  const began = performance.now();
  await until("the input", async () => (await site.committed(group, "in")) === count, 50);
  await until(
    `${matches} matches`,
    async () => (await sumOver(workers, "weir_results_total")) === matches,
    20,
  );
  const seconds = (performance.now() - began) / 1000;
  await Promise.all(workers.map((worker) => worker.stop()));
  return count / seconds;
}

async function rates(site, count) {
  const { createEngine } = await import("weir-cep");
  const lines = [...eventLines(count - PARTITIONS)];
  // These bring every partition's time past the last event, as a repartitioned rule needs.
  const timestamp = JSON.parse(lines.at(-1)).timestamp + 1;
  for (let key = 0; key < PARTITIONS; key++) lines.push(JSON.stringify({ timestamp, key: `k${key}` }));
  const engine = createEngine({ rules: [RULES.sequence] });
  const matches = lines.reduce((sum, line) => sum + engine.push(JSON.parse(line)).length, 0);
  await site.fill("in", PARTITIONS, lines.splice(0));

  const [bare, one] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    bare.push(inFreshProcess(BARE_CONSUMER, "consume", site.address, "in", site.newGroup(), count));
    one.push(await workerRate(site, count, 1, KEYED, matches));
  }
  const two = await workerRate(site, count, 2, KEYED, matches);
  const moved = await workerRate(site, count, 1, [], matches);
  const unit = "events/s";
  const detail = `${count} events in ${PARTITIONS} partitions, a keyed rule of three steps, ${matches} matches`;
  return [
    { measure: "Kafka: a bare consumer that parses", value: median(bare), unit },
    { measure: "Kafka: one worker", value: median(one), unit, detail },
    {
      measure: "Kafka: one worker to the bare consumer",
      value: median(one) / median(bare),
      unit: "×",
      atLeast: 0.8,
    },
    {
      measure: "Kafka: two workers",
      value: two,
      unit,
      detail: "on the same cores as each other and the broker",
    },
    { measure: "Kafka: one worker, the rule repartitioned", value: moved, unit },
  ];
}

/** `program` is another release's command. The worker is killed when it has read the topic. */
async function takeover(site, count, program) {
  const group = site.newGroup();
  const start = () => site.worker(group, "open", OPEN_PAIRS, [...KEYED, "--session-timeout", "6s"], program);
  const tookOver = new RegExp(`with ${count} partial matches in ([\\d.]+) s`);
  const first = start();
  await until("the input", async () => (await site.committed(group, "open")) === count);
  await first.stop("SIGKILL");

  const second = start();
  const afterKill = Number((await second.logs(tookOver))[1]);
  const memory = await second.metric("process_resident_memory_bytes");
  const stopping = performance.now();
  await second.stop();
  const handOver = (performance.now() - stopping) / 1000;

  const third = start();
  const afterStop = Number((await third.logs(tookOver))[1]);
  await third.stop("SIGKILL");
  return { afterKill, afterStop, handOver, memory };
}

async function takeovers(site, count, scale) {
  await site.fill("open", 1, eventLines(count, { fields: (_, index) => ({ key: `k${index}` }) }));
  const now = await takeover(site, count);
  const root = firstRelease(scale);
  const before = root && (await takeover(site, count, join(root, "dist/weir.js")));
  const what = `Kafka: a partition of ${count} partial matches`;
  const rowsOf = (name, cause, detail) => {
    const measure = `${what}, takeover after ${cause}`;
    const compared = `${measure}, to the first release's`;
    return [
      { measure, value: now[name], unit: "s", detail },
      before
        ? { measure: compared, value: now[name] / before[name], unit: "×", atMost: 0.5 }
        : withoutFirstRelease(compared, { atMost: 0.5 }),
    ];
  };
  return [
    ...rowsOf("afterKill", "kill -9", "after the session timeout"),
    { measure: `${what}, stopping on SIGTERM`, value: now.handOver, unit: "s" },
    ...rowsOf("afterStop", "SIGTERM"),
    { measure: `${what}, the worker's memory after a takeover`, value: now.memory / 2 ** 20, unit: "MiB" },
  ];
}

export async function run({ scale }) {
  const reason = scale < 0.1 ? "It needs a scale of at least 0.1." : missingForBroker();
  if (reason) {
    console.error(`Skipping the Kafka suite. ${reason}`);
    return [];
  }
  // The delay lets two workers join before either reads.
  const broker = await startBroker({ warm: true, settings: { "group.initial.rebalance.delay.ms": 1000 } });
  const folder = mkdtempSync(join(tmpdir(), "weir-bench-"));
  const site = new Site(broker.address, folder);
  try {
    await site.fill("out", PARTITIONS, []);
    return [
      ...(await rates(site, scaled(1_000_000, scale))),
      ...(await takeovers(site, scaled(1_000_000, scale), scale)),
    ];
  } finally {
    await site.close();
    await broker.remove();
    rmSync(folder, { recursive: true, force: true });
  }
}
