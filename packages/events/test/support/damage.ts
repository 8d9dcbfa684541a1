import fc from "fast-check";
import { expect } from "vitest";
import { inChunks, read } from "./read.ts";

export const numRuns = Math.ceil(150 * Number(process.env.WEIR_RUNS ?? 1));
export const chunkSizes = fc.array(fc.integer({ min: 1, max: 90 }), { minLength: 1 });

const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('"{}[]<>=#,:\t \n\r\\0')));

/** Functions that remove and add a few bytes, or cut the end off. */
export const damages = fc.oneof(
  fc
    .array(fc.tuple(fc.nat(), fc.nat(3), fc.array(byte, { maxLength: 2 })), { minLength: 1, maxLength: 4 })
    .map((edits) => (bytes) => {
      const damaged = [...bytes];
      for (const [at, removed, added] of edits) damaged.splice(at % damaged.length, removed, ...added);
      return Uint8Array.from(damaged);
    }),
  fc.nat().map((at) => (bytes) => bytes.subarray(0, at % bytes.length)),
);

/** Reading gives only records or a refusal, and the same ones however the bytes are cut into chunks. */
export async function readBothWays(bytes, options, sizes) {
  const whole = await read(bytes, options);
  for (const { message } of whole.errors) expect(message).toMatch(/^input:\d+: \S/);
  const cut = await read(inChunks(bytes, sizes), options);
  expect([cut.records, cut.refusal]).toEqual([whole.records, whole.refusal]);
  return whole;
}
