// A group's processors without a broker: the test decides who reads, commits and crashes when.
import { ownStateTopicOf, partitioningOf, homeOf as stateHomeOf } from "../../src/layout.ts";
import { planRules } from "../../src/matching/plan.ts";
import { settingsFrom } from "../../src/options.ts";
import { createInputs } from "../../src/running/inputs.ts";
import { openMatching } from "../../src/running/open-task.ts";
import { checkpointOf } from "../../src/state/checkpoint.ts";
import { storedStateOf } from "../../src/state/restore.ts";
import { StateLog } from "../../src/state/state-log.ts";
import { homeOf } from "./streams.ts";

export function testSettings(options) {
  const names = { brokers: ["127.0.0.1:1"], group: "g", topic: "in", resultsTopic: "out" };
  return settingsFrom({ ...names, rules: [], partitionBy: "user", idleTimeout: "off", log() {}, ...options });
}

/** The group began with the topic "in". `later` gives the partitions of each further one. */
export function testLayout(settings, lanes, batchBytes = 1_000_000, later = {}) {
  const inputs = settings.topics.inputs.map((topic) => [
    topic,
    { partitions: later[topic] ?? lanes, ownStateTopic: later[topic] && ownStateTopicOf(settings, topic) },
  ]);
  return {
    lanes,
    repartitionTopic: settings.topics.repartition,
    inputs: new Map(inputs),
    resultPartitions: 1,
    deadLetterPartitions: 1,
    batchBytes: { get: () => batchBytes },
  };
}

/** `logs` holds the committed records by "TOPIC PARTITION". The tasks are the inputs' and then the lanes'. */
export async function createGroup({ rules, partitions = 3, later = {}, logs = new Map(), ...options }) {
  const warnings = [];
  const topic = ["in", ...Object.keys(later)];
  const settings = testSettings({ topic, ...options, log: ({ message }) => warnings.push(message) });
  const { topics, engine } = settings;
  const layout = testLayout(settings, partitions, undefined, later);
  const lane = (number) => tasks.at(number - partitions).processor;
  const surroundings = { settings, layout, lane, ...createInputs(settings, layout) };
  const planOf = (documents, draining) => planRules(documents, partitioningOf(layout, settings), draining);
  const logOf = ({ topic, partition }) => {
    const name = `${topic} ${partition}`;
    return logs.get(name) ?? logs.set(name, []).get(name);
  };
  const append = ({ key, value, ...place }) => {
    const log = logOf(place);
    log.push({ offset: log.length, timestamp: 0, key, value });
  };

  function createTask(place) {
    const { statePlace } = stateHomeOf(settings, layout, place);
    const [input, stateRecords] = [logOf(place), logOf(statePlace)];
    let matching: Awaited<ReturnType<typeof openMatching>>;
    let stateLog: StateLog;
    let offset = 0;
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
        matching = await openMatching(surroundings, place, stored);
        stateLog = new StateLog(stored?.head, stateRecords.length, 2000);
        offset = stored?.head.offset ?? 0;
        task.processor = matching.processor;
        task.processor.adopt(task.plan);
      },
      /** Returns how many records it read. */
      read(most = Infinity) {
        const { feed } = matching;
        if (feed.mustWait()) return 0;
        const records = input.slice(offset, offset + most);
        offset += records.length;
        for (const record of records) feed.take(record, Date.now());
        feed.finish({ next: offset, end: input.length, stableEnd: input.length }, performance.now());
        return records.length;
      },
      /** Returns how many records it published. */
      async commit(checkpoint = false) {
        task.processor.announce();
        const { records } = matching.outbox.take();
        const state = await stateLog.recordsFor({
          ...{ topic: place.topic, partitions, offset, senderDelay: matching.feed.senderDelay },
          lines: matching.journal.take(),
          save: () => checkpointOf(task.processor, engine),
          forceCheckpoint: matching.needsCheckpoint || checkpoint,
        });
        matching.needsCheckpoint = false;
        records.forEach(append);
        for (const record of state) append({ ...record, ...statePlace });
        return records.length;
      },
    };
    return task;
  }

  const tasks = [...layout.inputs, [topics.repartition, { partitions }]].flatMap(([topic, { partitions }]) =>
    Array.from({ length: partitions }, (_, partition) => createTask({ topic, partition })),
  );
  for (const task of tasks) await task.restart();
  const valuesOf = (topic) => logOf({ topic, partition: 0 }).map(({ value }) => JSON.parse(value));
  return {
    tasks,
    logs,
    warnings,
    results: () => valuesOf(topics.results),
    deadLetters: () => valuesOf(topics.deadLetters),
    /** How many records the lanes have been sent. */
    forwarded: () =>
      tasks
        .slice(-partitions)
        .reduce((sum, _, partition) => sum + logOf({ topic: topics.repartition, partition }).length, 0),
    send(events, topic = "in") {
      for (const event of events) {
        const [key, value] = [event.user && Buffer.from(event.user), Buffer.from(JSON.stringify(event))];
        append({ topic, partition: homeOf(event, later[topic] ?? partitions), key: key ?? null, value });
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
