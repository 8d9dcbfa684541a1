import { createEngine } from "@weir/engine";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readEvents as readInBrowser } from "../src/index.ts";
import { readEvents as readInNode } from "../src/node/index.ts";
import { eventSets, forms, writeEvents } from "./support/forms.ts";
import { inChunks, read } from "./support/read.ts";

const rules = [
  {
    id: "rising",
    keyBy: "user",
    within: "8h",
    timeouts: true,
    pattern: [
      { name: "low", where: "vip or amount < 0" },
      { name: "high", where: "amount > $low.amount" },
    ],
    select: { total: "$low.amount + $high.amount", note: "$low.note" },
  },
];

function resultsOf(events, times) {
  const engine = createEngine({ rules });
  const results = [...events.flatMap((event, index) => engine.pushAt(event, times[index])), ...engine.end()];
  return results.map(({ type, id, key, start, end, output }) => ({
    type,
    id,
    key: String(key),
    start,
    end,
    output,
  }));
}

test("one set of events gives the same results in any form, cut anywhere", async () => {
  const sizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 400 })), {
    minLength: 1,
  });
  const readers = fc.constantFrom(readInBrowser, readInNode);
  const property = fc.asyncProperty(eventSets, forms, sizes, readers, async (set, form, cuts, reader) => {
    const { bytes, options } = writeEvents(set, form);
    const got = await read(inChunks(bytes, cuts), { ...options, rules }, reader);

    expect([got.refusal, got.errors]).toEqual([undefined, []]);
    const times = set.events.map(({ timestamp }) => timestamp);
    // A line break inside a cell is the file's own.
    const lineBreak = form.format.length === 1 ? form.newline : "\n";
    const events = set.events.map((event) => ({ ...event, note: event.note?.replace("\n", lineBreak) }));
    expect(
      got.events.map((event, at) => ({ ...event, timestamp: got.times[at], user: String(event.user) })),
    ).toEqual(events);
    expect(resultsOf(got.events, got.times)).toEqual(resultsOf(events, times));
  });
  await fc.assert(property, { seed: 5, numRuns: Math.ceil(400 * Number(process.env.WEIR_RUNS ?? 1)) });
});
