import fc from "fast-check";
import { expect, test } from "vitest";
import { eventSets, forms, writeEvents } from "./support/forms.ts";
import { inChunks, read, ruleWhere } from "./support/read.ts";

const numRuns = Math.ceil(400 * Number(process.env.WEIR_RUNS ?? 1));
const rules = [ruleWhere("amount > 1 and a.b == 2", { keyBy: "user" })];
const sizes = fc.array(fc.integer({ min: 1, max: 90 }), { minLength: 1 });

/** `read` lets any error but a refusal through. */
async function expectOnlyRecordsOrRefusal(bytes, options, cuts) {
  const whole = await read(bytes, { ...options, rules });
  for (const record of whole.records) {
    expect(record.line).toBeGreaterThan(0);
    if (record.type === "error") expect(record.message).toMatch(/^input:\d+: \S/);
    else
      expect([Object.getPrototypeOf(record.event), Number.isNaN(record.time)]).toEqual([
        Object.prototype,
        false,
      ]);
  }
  const cut = await read(inChunks(bytes, cuts), { ...options, rules });
  expect([cut.records, cut.refusal]).toEqual([whole.records, whole.refusal]);
}

test("damaged files give only records or a refusal, the same however they are cut", async () => {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('"{}[],;\n\r\\0')));
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(3), fc.array(byte, { maxLength: 2 })), {
    minLength: 1,
    maxLength: 5,
  });
  const property = fc.asyncProperty(eventSets, forms, edits, sizes, (set, form, changes, cuts) => {
    const { bytes, options } = writeEvents(set, { ...form, gzip: false });
    const damaged = [...bytes];
    for (const [at, removed, added] of changes) damaged.splice(at % damaged.length, removed, ...added);
    return expectOnlyRecordsOrRefusal(Uint8Array.from(damaged), options, cuts);
  });
  await fc.assert(property, { seed: 5, numRuns });
});

test("so do soups of the formats' own tokens, under tight limits too", async () => {
  const words = [
    "__proto__",
    "timestamp",
    "amount",
    "a.b",
    "a",
    "sep=;",
    "1,234",
    "01/02/2024",
    "13/1/24",
    "é",
    "\ufeff",
  ];
  const tokens = fc.constantFrom(
    ...'"""{{}}[],,,;|\t\n\n\n\r\\: 019.-e',
    '{"a":1}',
    "1".repeat(20),
    ...words,
  );
  const soups = fc.array(tokens, { maxLength: 150, size: "max" }).map((drawn) => Buffer.from(drawn.join("")));
  const options = fc.record({
    format: fc.constantFrom(undefined, undefined, "csv", "json", "ndjson"),
    limits: fc.constantFrom({}, { eventSize: 70, eventDepth: 2 }),
    skipLines: fc.nat(1),
    shortRows: fc.boolean(),
  });
  await fc.assert(fc.asyncProperty(soups, options, sizes, expectOnlyRecordsOrRefusal), { seed: 5, numRuns });
});
