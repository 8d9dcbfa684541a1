// Windows, computed keys, lists and quarantine, spread over a group.
import { createEngine } from "@weir/engine";
import { expect, test } from "vitest";
import { createGroup } from "./support/group.ts";
import { byId, closingEvents, libraryResults, NEWER_DOCUMENTS, randomEvents } from "./support/streams.ts";

const asSent = (results) => JSON.parse(JSON.stringify(results));

async function restartAll(group, checkpoint) {
  for (const task of group.tasks) {
    await task.commit(checkpoint);
    await task.restart();
  }
}

test.each([
  ["one topic", {}],
  ["two topics of different sizes", { other: 4 }],
])(
  "windows, computed keys and shared documents give the results of one engine, over %s",
  async (_, later) => {
    const group = await createGroup({ rules: NEWER_DOCUMENTS, later });
    const events = randomEvents(900).map(({ user, ...rest }, at) =>
      at % 7 === 0 ? rest : { user, ...rest },
    );
    const topicOf = ({ kind }) => (later.other && kind < "c" ? "other" : "in");
    for (const part of [0, 1, 2]) {
      for (const event of events.slice(300 * part, 300 * (part + 1))) group.send([event], topicOf(event));
      await group.settle(50);
      await restartAll(group, part === 0);
    }
    const closing = [closingEvents(3), closingEvents(later.other ?? 0, 2e9)];
    group.send(closing[0]);
    group.send(closing[1], "other");
    await group.settle();

    const expected = libraryResults(NEWER_DOCUMENTS, [...events, ...closing.flat()]);
    const reporting = NEWER_DOCUMENTS.filter(({ pattern, report }) => pattern && report !== false);
    expect(new Set(expected.map(({ rule }) => rule))).toEqual(new Set(reporting.map(({ id }) => id)));
    expect(byId(group.results())).toEqual(byId(expected));
  },
);

test.each(["user", "shop"])(
  "the window of a rule keyed by %s fills while the rule is switched off",
  async (keyBy) => {
    const rule = {
      id: "third",
      keyBy,
      windows: { w: { within: "1h" } },
      pattern: [{ name: "it", where: "count($w) == 3" }],
    };
    const group = await createGroup({ rules: [{ ...rule, enabled: false }], partitions: 2 });
    const event = (timestamp) => ({ timestamp, user: "u0", shop: "s" });
    group.send([event(1), event(2), ...closingEvents(2, 10)]);
    await group.settle();
    for (const task of group.tasks) task.adopt([rule]);
    group.send([event(20), ...closingEvents(2, 30)]);
    await group.settle();
    expect(group.results()).toMatchObject([{ rule: "third", start: 20 }]);
  },
);

test("a change to a long list restarts no rule, journals only its items, and is replayed", async () => {
  const pattern = [{ name: "a" }, { name: "b", where: "amount in list('watched')" }];
  const rules = ["user", "shop"].map((keyBy) => ({ id: `by-${keyBy}`, keyBy, pattern }));
  const items = Array.from({ length: 20_000 }, (_, at) => 1000 + at);
  const [before, after] = [items, [7, ...items.slice(1)]].map((list) => [{ id: "watched", list }, ...rules]);
  const group = await createGroup({ rules: before, partitions: 2 });
  const event = (timestamp, amount) => ({ timestamp, user: "u0", shop: "s", amount });
  const engine = createEngine({ rules: before });
  async function send(events) {
    group.send(events);
    await group.settle();
    return events.flatMap((sent) => engine.push(sent));
  }
  await send([event(1, 7), event(2, 7), ...closingEvents(2, 5)]);

  engine.setRule(after[0]);
  for (const task of group.tasks) {
    await task.commit(true);
    task.adopt(after);
    await task.commit();
    expect(JSON.parse(task.stateRecords.at(-1).value).journal.size).toBeLessThan(2000);
  }
  const expected = await send([event(10, 1000), event(11, 7), ...closingEvents(2, 20)]);
  await restartAll(group);
  expected.push(...(await send([event(30, 7), ...closingEvents(2, 40)])));
  expect(expected).toHaveLength(8);
  expect(byId(group.results())).toEqual(byId(asSent(expected)));
  expect(group.warnings).toEqual([]);
});

test.each(["user", "shop"])(
  "a rule keyed by %s that passes its budget on many keys is quarantined until that is lifted",
  async (keyBy) => {
    const pattern = [
      { name: "a", where: "kind == open" },
      { name: "b", where: "kind == close" },
    ];
    const rules = [
      { id: "noisy", keyBy, pattern },
      { id: "quiet", pattern: [{ name: "it", where: "kind == ping" }] },
    ];
    const group = await createGroup({ rules, partitions: 2, limits: { outputPerEvent: 10 } });
    let timestamp = 0;
    async function send(keys, kinds) {
      for (let key = 0; key < keys; key++) {
        group.send(kinds.map((kind) => ({ timestamp: timestamp++, user: `u${key}`, shop: `s${key}`, kind })));
      }
      group.send(closingEvents(2, timestamp));
      timestamp += 2;
      const before = group.results().length;
      await group.settle();
      return group
        .results()
        .slice(before)
        .map(({ rule }) => rule)
        .sort();
    }
    await send(50, [...Array(20).fill("open"), "close"]);
    expect(group.warnings).toEqual(
      Array(2).fill(expect.stringMatching(/"noisy" is quarantined .* on 10 keys/)),
    );

    // The rule was stopped in the midst of the events, though one watermark released them all.
    expect(group.results().filter(({ type }) => type === "error")).toHaveLength(20);

    for (const checkpoint of [false, true]) {
      await restartAll(group, checkpoint);
      expect(await send(1, ["open", "close", "ping"])).toEqual(["quiet"]);
    }
    expect(group.tasks.filter(({ processor }) => processor.lift("noisy"))).toHaveLength(2);
    await restartAll(group);
    expect(await send(1, ["open", "close", "ping"])).toEqual(["noisy", "quiet"]);
  },
);

test.each(["user", "shop"])(
  "events of a rule keyed by %s that are released together each have their own bound",
  async (keyBy) => {
    const rules = [{ id: "pairs", keyBy, pattern: [{ name: "a" }, { name: "b", contiguity: "next" }] }];
    const group = await createGroup({ rules, lateness: "1h", outputBytes: 2000 });
    const events = [...randomEvents(300), ...closingEvents(3)];
    group.send(events);
    await group.settle();
    expect(byId(group.results())).toEqual(byId(libraryResults(rules, events)));
  },
);
