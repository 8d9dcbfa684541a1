import fc from "fast-check";
import { expect, test } from "vitest";
import { createGroup } from "./support/group.ts";
import {
  byId,
  closingEvents,
  LOCAL_RULES,
  libraryResults,
  MOVED_RULES,
  randomEvents,
} from "./support/streams.ts";

const rules = [...LOCAL_RULES, ...MOVED_RULES];
const unpaid = {
  id: "unpaid",
  keyBy: "shop",
  within: 100,
  pattern: [
    { name: "order", where: "kind == order" },
    { name: "paid", contiguity: "notFollowedBy", where: "kind == pay" },
  ],
};
const event = (timestamp, user, shop, kind) => ({ timestamp, user, shop, kind });
const keysOf = (group) => group.results().map(({ key }) => key);

test("any order of reads, commits, checkpoints and crashes gives the results of one engine", async () => {
  const action = fc.constantFrom("read", "read", "read", "commit", "commit", "checkpoint", "crash");
  const moves = fc.array(fc.tuple(fc.nat(), action, fc.nat(60)), { minLength: 100, maxLength: 200 });
  const options = fc.record({
    partitions: fc.integer({ min: 1, max: 4 }),
    partitionBy: fc.constantFrom("user", undefined),
    lateness: fc.constantFrom(0, 30),
    limits: fc.constantFrom({}, { bufferedEvents: 400 }),
  });
  const property = fc.asyncProperty(fc.nat(), options, moves, async (seed, options, moves) => {
    const group = await createGroup({ rules, ...options });
    const events = [...randomEvents(800, { seed }), ...closingEvents(options.partitions)];
    group.send(events);
    for (const [which, action, count] of moves) {
      const task = group.tasks[which % group.tasks.length];
      if (action === "read") task.read(count);
      else if (action === "crash") await task.restart();
      else await task.commit(action === "checkpoint");
    }
    await group.settle();
    expect(byId(group.results())).toEqual(byId(libraryResults(rules, events)));
    expect(group.deadLetters()).toEqual([]);
  });
  await fc.assert(property, { seed: 8, numRuns: 12, endOnFailure: true });
});

test("a rule that partitions adopt at different moments reports no false absence", async () => {
  const group = await createGroup({ rules: [], partitions: 2 });
  const [early, late, ...repartitioned] = group.tasks;
  for (const task of [early, ...repartitioned]) task.adopt([unpaid]);
  group.send([event(10, "u0", "paid unseen", "order"), event(20, "u1", "paid unseen", "pay")]);
  await group.settle();
  late.adopt([unpaid]);
  group.send([event(30, "u0", "unpaid", "order"), ...closingEvents(2)]);
  await group.settle();
  expect(keysOf(group)).toEqual(["unpaid"]);
});

test("a partition that drops a rule for a while causes no false absence", async () => {
  const group = await createGroup({ rules: [unpaid], partitions: 2 });
  group.send([event(10, "u0", "paid unseen", "order"), event(11, "u1")]);
  await group.settle();
  group.tasks[1].adopt([]);
  group.send([event(20, "u1", "paid unseen", "pay")]);
  await group.settle();
  group.tasks[1].adopt([unpaid]);
  group.send([event(30, "u0", "unpaid", "order"), ...closingEvents(2)]);
  await group.settle();
  expect(keysOf(group)).toEqual(["unpaid"]);
  expect(group.warnings).toEqual(["unpaid: dropped 1 partial matches after a gap in the flow."]);
});

test.each([
  ["keeps its partial matches if its meaning stays", { description: "new" }, [], ["s"]],
  ["starts afresh if its meaning changes", { within: 200 }, [], []],
  ["finishes them if it drains", { within: 200 }, ["unpaid"], ["s"]],
])("a repartitioned rule %s, also in replay", async (_, change, draining, keys) => {
  const group = await createGroup({ rules: [unpaid], partitions: 2 });
  group.send([event(10, "u0", "s", "order"), event(11, "u0"), event(12, "u1")]);
  await group.settle();
  for (const task of group.tasks) {
    task.adopt([{ ...unpaid, ...change }], new Set(draining));
    await task.commit();
    await task.restart();
  }
  group.send(closingEvents(2));
  await group.settle();
  expect(keysOf(group)).toEqual(keys);
});

test("a removed rule leaves no flow behind", async () => {
  const group = await createGroup({ rules });
  group.send(randomEvents(200));
  await group.settle();
  for (const task of group.tasks) task.adopt([]);
  await group.settle();
  for (const { processor } of group.tasks.slice(3)) expect(processor.save([]).flows).toEqual([]);
});

test("a tie-breaker orders equal times from different partitions", async () => {
  const pattern = [{ name: "pair", times: 2 }];
  const group = await createGroup({
    rules: [{ id: "pair", keyBy: "shop", pattern }],
    partitions: 2,
    tieBreaker: "kind",
  });
  group.send([event(5, "u0", "s", "b"), event(5, "u1")]);
  await group.settle();
  group.send([event(5, "u1", "s", "a"), ...closingEvents(2)]);
  await group.settle();
  expect(group.results()[0].events.pair.map(({ kind }) => kind)).toEqual(["a", "b"]);
});

test("a partition stops reading while it is far ahead of the slowest", async () => {
  const group = await createGroup({ rules: [unpaid], partitions: 2, limits: { bufferedEvents: 80 } });
  group.send(Array.from({ length: 100 }, (_, time) => event(time, "u0", "s")));
  await group.settle(5);
  expect(group.tasks[0].processor.stage.watermark).toBe(14);
  group.send([event(1000, "u1")]);
  await group.settle(5);
  expect(group.tasks[0].processor.stage.watermark).toBe(99);
});

test("the journal is replayed under the settings that it was written with", async () => {
  const rules = [{ id: "all", pattern: [{ name: "it" }] }];
  const before = await createGroup({ rules, partitions: 1, lateness: 100 });
  await before.settle();
  before.send([event(50, "u0"), event(10, "u0")]);
  await before.settle();
  const after = await createGroup({ rules, partitions: 1, logs: before.logs });
  after.send([event(60, "u0")]);
  await after.settle();
  expect(after.results().map(({ start }) => start)).toEqual([10, 50, 60]);
});

test("what a transaction writes does not grow with the state", async () => {
  const group = await createGroup({ rules: [{ ...unpaid, keyBy: "user", within: "1h" }], partitions: 1 });
  const [task] = group.tasks;
  let checkpoints = 0;
  for (let round = 0; round < 200; round++) {
    const before = task.stateRecords.length;
    group.send(Array.from({ length: 200 }, (_, at) => event(round, `u${round * 200 + at}`, "s", "order")));
    task.read();
    await task.commit();
    if (String(task.stateRecords[before].key) === "checkpoint/0") checkpoints++;
  }
  expect(checkpoints).toBeGreaterThan(1);
  expect(checkpoints).toBeLessThan(6);
  await task.restart();
  expect(task.processor.stage.partialMatches).toBe(40_000);
});
