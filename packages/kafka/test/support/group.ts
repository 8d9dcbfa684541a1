// A group's processors without a broker: the test decides who reads, commits and crashes when.
import { InputProcessor } from "../../src/matching/input-processor.ts";
import { planRules } from "../../src/matching/plan.ts";
import { RepartitionProcessor } from "../../src/matching/repartition-processor.ts";
import { settingsFrom } from "../../src/options.ts";
import { type Feed, InputFeed, repartitionFeed } from "../../src/running/feeds.ts";
import { Outbox } from "../../src/running/outbox.ts";
import { Journal } from "../../src/state/journal.ts";
import { checkpointOf, restoreProcessor, storedStateOf } from "../../src/state/restore.ts";
import { StateLog } from "../../src/state/state-log.ts";
import { homeOf } from "./streams.ts";

export function testSettings(options) {
  const names = { brokers: ["127.0.0.1:1"], group: "g", topic: "in", resultsTopic: "out" };
  return settingsFrom({ ...names, rules: [], partitionBy: "user", idleTimeout: "off", log() {}, ...options });
}

export function testLayout({ topics }, partitions, batchBytes = 1_000_000) {
  const sizes = new Map(Object.values(topics).map((topic) => [topic, batchBytes]));
  return { partitions, resultPartitions: 1, deadLetterPartitions: 1, batchBytes: sizes };
}

/** `logs` holds the committed records by "TOPIC PARTITION". */
export async function createGroup({ rules, partitions = 3, logs = new Map(), ...options }) {
  const warnings = [];
  const settings = testSettings({ ...options, log: ({ message }) => warnings.push(message) });
  const { topics, engine, functions } = settings;
  const layout = testLayout(settings, partitions);
  const planOf = (documents, draining) => planRules(documents, { ...settings, partitions }, draining);
  const logOf = (topic, partition) => {
    const name = `${topic} ${partition}`;
    return logs.get(name) ?? logs.set(name, []).get(name);
  };
  const append = ({ topic, partition, key, value }) => {
    const log = logOf(topic, partition);
    log.push({ offset: log.length, timestamp: 0, key, value });
  };

  function createTask(statePartition) {
    const isInput = statePartition < partitions;
    const place = {
      topic: isInput ? topics.input : topics.repartition,
      partition: statePartition % partitions,
    };
    const input = logOf(place.topic, place.partition);
    const stateRecords = logOf(topics.state, statePartition);
    let outbox: Outbox;
    let journal: Journal;
    let stateLog: StateLog;
    let feed: Feed;
    let offset = 0;
    let forceCheckpoint = true;
    const task = {
      plan: planOf(rules),
      processor: undefined,
      stateRecords,
      adopt(documents, draining) {
        task.plan = planOf(documents, draining);
        task.processor.adopt(task.plan);
      },
      /** Forgets all that was not committed. */
      async restart() {
        const stored = storedStateOf(new Map(stateRecords.map(({ key, value }) => [String(key), value])));
        const Kind = isInput ? InputProcessor : RepartitionProcessor;
        [outbox, journal] = [new Outbox(settings, layout, place), new Journal()];
        const context = { partitions, engine, functions, output: outbox, journal };
        outbox.muted = true;
        const restored = stored && (await restoreProcessor(Kind, context, stored));
        outbox.muted = false;
        task.processor = restored?.processor ?? new Kind(context);
        forceCheckpoint = restored?.settingsChanged ?? true;
        stateLog = new StateLog(stored?.head, stateRecords.length, 2000);
        offset = stored?.head.offset ?? 0;
        const sibling = (flow) => tasks[partitions + place.partition].processor.watermarksOf(flow);
        feed = isInput
          ? new InputFeed(task.processor, settings, outbox, sibling)
          : repartitionFeed(task.processor, outbox);
        task.processor.adopt(task.plan);
      },
      /** Returns how many records it read. */
      read(most = Infinity, askedAt = performance.now()) {
        if (feed.mustWait()) return 0;
        const records = input.slice(offset, offset + most);
        offset += records.length;
        feed.take({ records, next: offset, end: input.length }, askedAt);
        return records.length;
      },
      /** Returns how many records it published. */
      async commit(checkpoint = false) {
        task.processor.announce();
        const { records } = outbox.take();
        const update = { topic: place.topic, partitions, offset, lines: journal.take() };
        const save = () => checkpointOf(task.processor, engine);
        const state = await stateLog.recordsFor({
          ...update,
          save,
          forceCheckpoint: forceCheckpoint || checkpoint,
        });
        forceCheckpoint = false;
        records.forEach(append);
        for (const record of state) append({ ...record, topic: topics.state, partition: statePartition });
        return records.length;
      },
    };
    return task;
  }

  const tasks = Array.from({ length: 2 * partitions }, (_, statePartition) => createTask(statePartition));
  for (const task of tasks) await task.restart();
  const valuesOf = (topic) => logOf(topic, 0).map(({ value }) => JSON.parse(value));
  return {
    tasks,
    logs,
    warnings,
    results: () => valuesOf(topics.results),
    deadLetters: () => valuesOf(topics.deadLetters),
    send(events) {
      for (const event of events) {
        const [key, value] = [event.user && Buffer.from(event.user), Buffer.from(JSON.stringify(event))];
        append({ topic: topics.input, partition: homeOf(event, partitions), key: key ?? null, value });
      }
    },
    /** Reads and commits until nothing more happens. */
    async settle(most) {
      for (let moved = 1; moved > 0; ) {
        moved = 0;
        for (const task of tasks) moved += task.read(most) + (await task.commit());
      }
    },
  };
}
