import { joinJson, splitJson } from "@weir/events";
import { Runtime } from "@weir/runtime";
import fc from "fast-check";
import { expect, test } from "vitest";
import { RecentEvents } from "../src/ingest/recent-events.ts";
import { splitValues } from "../src/ingest/split-values.ts";
import { decodeEntries, EntryWriter, NO_TIME, NOT_TAKEN } from "../src/matching/entries.ts";
import { Matcher } from "../src/matching/matcher.ts";
import { emptyState } from "../src/matching/saved-state.ts";

const SEEDED = { seed: 7, numRuns: 200 };
const json = fc.jsonValue({ stringUnit: "binary" }).map((value) => JSON.parse(JSON.stringify(value)));

test("a checkpoint comes back from its pieces, however small they are", async () => {
  const object = fc.dictionary(fc.constantFrom("a", "__proto__", "0", ""), json);
  const property = fc.asyncProperty(object, fc.integer({ min: 1, max: 300 }), async (value, weight) => {
    expect(JSON.stringify(await joinJson(splitJson(value, weight)))).toBe(JSON.stringify(value));
  });
  await fc.assert(property, SEEDED);
});

test("values are told apart without parsing them", () => {
  const property = fc.property(fc.array(json), fc.constantFrom(0, 2), (values, indent) => {
    const texts = [...splitValues(JSON.stringify(values, null, indent).slice(1, -1))];
    expect(texts.map((text) => JSON.parse(text))).toEqual(values);
  });
  fc.assert(property, SEEDED);
});

test("log entries come back as they were written", () => {
  const time = fc.oneof(fc.double({ noNaN: true }), fc.constantFrom(NO_TIME, NOT_TAKEN));
  const events = fc.array(fc.tuple(fc.record({ text: fc.string({ unit: "binary" }) }), time)).map((pairs) => {
    const values = pairs.map(([value]) => ({ ...value }));
    const times = Float64Array.from(pairs, ([, at]) => at);
    return { kind: "events", holdAfter: 5, values, json: JSON.stringify(values), times };
  });
  const tick = fc.record({ kind: fc.constant("tick"), time: fc.integer(), advance: fc.boolean() });
  const writer = new EntryWriter();
  const property = fc.property(fc.array(fc.oneof(events, tick)), (entries) => {
    for (const entry of entries) writer.add(entry);
    expect([...decodeEntries(writer.take())]).toEqual(entries);
  });
  fc.assert(property, SEEDED);
});

test("log entries of any size follow one another, within a commit and across commits", () => {
  const writer = new EntryWriter();
  for (const lengths of [[1, 600_000, 600_000, 3_000_000, 1], [1], [699_040, 5], [2]]) {
    const texts = lengths.map((length) => JSON.stringify([{ text: "語".repeat(length) }]));
    for (const json of texts) writer.add({ kind: "events", holdAfter: 0, json, times: Float64Array.of(1) });
    const read = [...decodeEntries(writer.take())];
    expect(read.map(({ json }, index) => json === texts[index])).toEqual(texts.map(() => true));
  }
});

test("a waiting event keeps every number across a checkpoint", async () => {
  const texts = ['{"n":1e999}', '{"__proto__":{"a\\"":[-1e999,-0,null,"Infinity"]},"n":1.5}', '{"n":null}'];
  const waiting = () => texts.map((text) => [JSON.parse(text), 5]);
  const matcher = new Matcher({ ...emptyState({}), waiting: waiting() }, new Runtime({}));
  const restored = new Matcher(await joinJson(splitJson(matcher.save().state)), new Runtime({}));
  expect(restored.waiting.inOrder().map(({ item, time }) => [item, time])).toEqual(waiting());
});

test("recent events keep the latest that were taken, and let the old ones go", () => {
  const recent = new RecentEvents();
  for (let n = 0; n < 50_000; n++)
    recent.add({ json: `[{"n":${n}},null]`, times: Float64Array.of(n, NOT_TAKEN) });
  expect(recent.latest(2)).toEqual([{ n: 49_998 }, { n: 49_999 }]);
  expect(recent.latest(50_000).length).toBeLessThan(20_000);
});
