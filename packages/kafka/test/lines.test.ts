import fc from "fast-check";
import { expect, test } from "vitest";
import { timeText } from "../src/matching/lines.ts";

test("a time is written as String writes it, whichever came before", () => {
  const nearNow = fc.integer({ min: 0, max: 5000 }).map((offset) => 1_767_225_599_000 + offset);
  const time = fc.oneof(nearNow, fc.integer({ min: -2000, max: 2000 }), fc.maxSafeInteger(), fc.double());
  fc.assert(
    fc.property(fc.array(time), (times) => {
      expect(times.map(timeText)).toEqual(times.map(String));
    }),
    { seed: 16 },
  );
});
