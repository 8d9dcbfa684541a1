// A group under default settings, with a clock that the test moves.
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { createGroup } from "./support/group.ts";
import { byId, libraryResults } from "./support/streams.ts";

const START = 1_800_000_000_000;
const TICK = 250;

beforeEach(() => vi.useFakeTimers({ toFake: ["Date", "performance"], now: START }));
afterEach(() => vi.useRealTimers());

const unpaid = (keyBy, within) => ({
  id: `unpaid-by-${keyBy}`,
  keyBy,
  within,
  pattern: [
    { name: "order", where: "kind == order" },
    { name: "paid", contiguity: "notFollowedBy", where: "kind == pay" },
  ],
});
const NOT_FOUND = { id: "not-found", pattern: [{ name: "it", where: "status == 404" }] };
const event = (age, user, kind, more) => ({
  timestamp: Date.now() - age,
  user,
  shop: `of ${user}`,
  kind,
  ...more,
});
const foundIn = (group) =>
  group
    .results()
    .map(({ rule, key }) => `${rule} ${key}`)
    .sort();

async function liveGroup(options) {
  const group = await createGroup({ idleTimeout: undefined, partitions: 2, ...options });
  await group.settle();
  return Object.assign(group, {
    async pass(milliseconds) {
      for (let passed = 0; passed < milliseconds; passed += TICK) {
        await group.settle();
        vi.advanceTimersByTime(TICK);
      }
      await group.settle();
    },
    async restart() {
      for (const task of group.tasks) await task.restart();
    },
  });
}

test("a prompt sender's deadline fires soon after it falls, also past an empty partition", async () => {
  const group = await liveGroup({ rules: [unpaid("user", "5s"), unpaid("shop", "5s")] });
  group.send([event(0, "u0", "order")]);
  await group.pass(5750);
  expect(group.results()).toEqual([]);
  await group.pass(2000);
  expect(foundIn(group)).toEqual(["unpaid-by-shop of u0", "unpaid-by-user u0"]);
});

test("silent partitions send nothing while a deadline is far, and it still fires after a restart", async () => {
  const group = await liveGroup({ rules: [unpaid("shop", "20s")] });
  group.send([event(0, "u0", "order")]);
  await group.pass(5000);
  const before = group.forwarded();
  await group.pass(10_000);
  expect(group.forwarded()).toBe(before);
  await group.restart();
  await group.pass(11_000);
  expect(foundIn(group)).toEqual(["unpaid-by-shop of u0"]);
});

test("silence fires the deadlines of a chain whose every link is repartitioned", async () => {
  const first = { ...unpaid("shop", "2s"), select: { kind: "'order'", city: "'Oslo'" } };
  const group = await liveGroup({ rules: [first, { ...unpaid("city", "3s"), from: first.id }] });
  group.send([event(0, "u0", "order")]);
  await group.pass(9000);
  expect(foundIn(group)).toEqual(["unpaid-by-city Oslo", "unpaid-by-shop of u0"]);
});

test("a sender that flushes every five seconds gets no false absence once a batch has shown that", async () => {
  const group = await liveGroup({ rules: [unpaid("user", "2s"), unpaid("shop", "2s")] });
  group.send([event(4900, "u0")]);
  for (let batch = 0; batch < 3; batch++) {
    // Each payment follows its order within a second, but travels in the next batch.
    group.send([event(100, "u1", "order"), event(0, "u0")]);
    await group.pass(5000);
    group.send([event(4500, "u1", "pay")]);
    if (batch === 1) await group.settle().then(group.restart);
  }
  await group.pass(12_000);
  expect([group.results(), group.deadLetters()]).toEqual([[], []]);
});

test("a batch that wakes several partitions is matched in time order, though the idle clock has passed it", async () => {
  const rules = [
    { id: "next", keyBy: "shop", pattern: [{ name: "a" }, { name: "b", contiguity: "next" }] },
    unpaid("kind", "1s"),
  ];
  const group = await liveGroup({ rules });
  const events = [event(0, "u0", "order", { shop: "s" })];
  group.send(events);
  await group.pass(6000);
  const batch = [5000, 4800, 4600, 4400].map((age, at) => event(age, `u${at % 2}`, "", { shop: "s" }));
  for (const user of ["u0", "u1"]) {
    group.send(batch.filter((sent) => sent.user === user));
    await group.pass(TICK);
  }
  await group.pass(4000);
  expect(byId(group.results())).toEqual(byId(libraryResults(rules, [...events, ...batch])));
  expect(group.deadLetters()).toEqual([]);
});

test.each([
  ["no other rule", [], []],
  ["a rule on its partition", [unpaid("user", "1s")], ["late"]],
  ["a repartitioned rule", [unpaid("shop", "1s")], ["late"]],
  [
    "a rule with a computed key",
    [{ ...unpaid("shop", "1s"), keyBy: { expression: "lower(shop)" } }],
    ["late"],
  ],
])(
  "a late event reaches the rules that need no time, and is a dead letter if %s needed it",
  async (_, others, reasons) => {
    const group = await liveGroup({ rules: [NOT_FOUND, ...others] });
    group.send([event(0, "u0"), event(60_000, "u0", "order", { status: 404 })]);
    await group.pass(3000);
    expect(group.results().map(({ rule }) => rule)).toEqual(["not-found"]);
    expect(group.deadLetters().map(({ reason, offset }) => offset === 1 && reason)).toEqual(reasons);
  },
);

test("a watermark that a wrong clock left in the future is set back on request", async () => {
  const rules = [unpaid("user", "1s"), unpaid("shop", "1s")];
  vi.setSystemTime(START + 86_400_000);
  const before = await liveGroup({ rules });
  before.send([event(0, "u0"), event(0, "u1")]);
  await before.settle();
  vi.setSystemTime(START);
  before.send([event(0, "u0", "order")]);
  await before.settle();
  expect(before.deadLetters()).toMatchObject([{ reason: "late" }]);

  const after = await liveGroup({ rules, logs: before.logs, resetWatermark: true });
  after.send([event(0, "u1", "order")]);
  await after.settle().then(after.restart);
  await after.pass(5000);
  expect(foundIn(after)).toEqual(["unpaid-by-shop of u1", "unpaid-by-user u1"]);
  expect(after.deadLetters()).toHaveLength(1);
});
