import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../../../test/support/weir.ts";
import { partialMatchesOf } from "../src/matching/processor.ts";
import { STATE_VERSION } from "../src/state/state-log.ts";
import { createGroup } from "./support/group.ts";
import {
  byId,
  closingEvents,
  LOCAL_RULES,
  libraryResults,
  MOVED_RULES,
  NEWER_DOCUMENTS,
  randomEvents,
} from "./support/streams.ts";

const OPTIONS = { partitions: 2, lateness: 10, maxAhead: "100000d" };
const SECOND_TOPIC = { later: { other: 3 } };
const FAR_AHEAD = Date.UTC(2200, 0);
const fileOf = (name) => join(ROOT, "fixtures/stored", name, "topics.json");

/**
 * A group of two topics, stopped in mid-run: with checkpoints, journals, windows, a changed list, a held event
 * and unread repartition records.
 */
async function writeFixture(name) {
  const rules = [...LOCAL_RULES, ...MOVED_RULES, ...NEWER_DOCUMENTS];
  const withList = (list) => rules.map((rule) => (rule.list ? { ...rule, list } : rule));
  const events = randomEvents(300);
  const group = await createGroup({
    rules: withList(["s1", "s2", "s3", "unused"]),
    ...OPTIONS,
    ...SECOND_TOPIC,
  });
  const send = (some) => {
    for (const event of some) group.send([event], event.amount < 50 ? "other" : "in");
  };
  send(events.slice(0, 200));
  await group.settle();
  for (const task of group.tasks) {
    await task.commit(true);
    task.adopt(rules);
  }
  send([...events.slice(200, 250), { timestamp: FAR_AHEAD }]);
  await group.settle();
  send(events.slice(250));
  group.tasks[0].read();
  await group.tasks[0].commit();

  const logs = [...group.logs].map(([place, records]) => [
    place,
    records.map(({ key, value }) => [key && String(key), value?.toString("base64") ?? null]),
  ]);
  mkdirSync(join(fileOf(name), ".."), { recursive: true });
  writeFileSync(fileOf(name), `${JSON.stringify({ rules, events, logs })}\n`);
}

// A release that changes the format adds a folder, by WEIR_WRITE_STORED=kafka-vN, and keeps the old ones.
if (process.env.WEIR_WRITE_STORED) await writeFixture(process.env.WEIR_WRITE_STORED);

function readFixture(name) {
  const { rules, events, logs } = JSON.parse(readFileSync(fileOf(name), "utf8"));
  const recordOf = ([key, value], offset) => {
    return { offset, key: key && Buffer.from(key), value: value && Buffer.from(value, "base64") };
  };
  return { rules, events, logs: new Map(logs.map(([place, records]) => [place, records.map(recordOf)])) };
}

test("a group goes on from the topics that the first release wrote", async () => {
  const { rules, events, logs } = readFixture("kafka-v1");
  const group = await createGroup({ rules, logs, ...OPTIONS });
  for (const { processor } of group.tasks) expect(partialMatchesOf(processor)).toBeGreaterThan(0);
  expect(group.tasks[0].processor.held.count).toBe(1);

  const closing = closingEvents(2);
  group.send(closing);
  await group.settle();
  expect(byId(group.results())).toEqual(byId(libraryResults(rules, [...events, ...closing])));
});

test("a group goes on from state of version 2", async () => {
  const { rules, events, logs } = readFixture("kafka-v2");
  const group = await createGroup({ rules, logs, ...OPTIONS, ...SECOND_TOPIC });
  for (const { processor } of group.tasks.slice(-2)) expect(partialMatchesOf(processor)).toBeGreaterThan(0);
  expect(group.tasks[0].processor.held.count).toBe(1);

  const more = randomEvents(100, { seed: 3, from: events.length });
  const closing = [closingEvents(2), closingEvents(3, 2e9)];
  group.send([...more, ...closing[0]]);
  group.send(closing[1], "other");
  await group.settle();
  expect(byId(group.results())).toEqual(byId(libraryResults(rules, [...events, ...more, ...closing.flat()])));
});

test("a group of the first release takes a second topic, and its repartitioned rules go on", async () => {
  const { rules, events, logs } = readFixture("kafka-v1");
  // These three were repartitioned before, and read no rule that has to move.
  const staying = rules.filter(({ id }) => ["shop-pair", "shop-quiet", "unkeyed"].includes(id));
  const group = await createGroup({ rules: staying, logs, ...SECOND_TOPIC, ...OPTIONS });
  const more = randomEvents(200, { seed: 3, from: events.length });
  for (const event of more) group.send([event], event.amount < 50 ? "in" : "other");
  const closing = [closingEvents(2), closingEvents(3, 2e9)];
  group.send(closing[0]);
  group.send(closing[1], "other");
  await group.settle();
  const results = group.results().filter(({ rule }) => staying.some(({ id }) => id === rule));
  expect(byId(results)).toEqual(byId(libraryResults(staying, [...events, ...more, ...closing.flat()])));
});

test.each([
  ["from a newer release", (head) => ({ ...head, version: STATE_VERSION + 1 }), /newer Weir/],
  ["of another program", () => ({ hello: 1 }), /not written by Weir/],
  ["that lacks a record", (head) => ({ ...head, journal: { chunks: 99 } }), /journal\/\d+ is gone/],
])("state %s is refused", async (_, change, message) => {
  const { rules, logs } = readFixture("kafka-v1");
  const head = logs.get("g-weir-state 0").at(-1);
  head.value = Buffer.from(JSON.stringify(change(JSON.parse(head.value))));
  await expect(createGroup({ rules, logs, ...OPTIONS })).rejects.toThrow(message);
});
