import { expect, test } from "vitest";
import { IdleClock } from "../src/index.ts";

test("after the timeout, event time goes on from the watermark at the wall clock's pace", () => {
  const clock = new IdleClock(1000);
  clock.heard(50_000);
  expect(clock.advance(51_000, 7)).toBeUndefined();
  expect(clock.advance(51_300, 7)).toBe(307);
  expect(clock.advance(52_000, 307)).toBe(1007);
});

test("input starts the silence over, from wherever event time then stands", () => {
  const clock = new IdleClock(1000);
  clock.heard(0);
  expect(clock.advance(1500, 0)).toBe(500);
  clock.heard(1600);
  expect(clock.advance(2500, 9000)).toBeUndefined();
  expect(clock.advance(2700, 9000)).toBe(9100);
});

test("time stands before the first event and when the timeout is off, and a restart counts as input", () => {
  const clock = new IdleClock(1000);
  expect(clock.advance(90_000, 5)).toBeUndefined();
  expect(clock.advance(99_000, Number.NEGATIVE_INFINITY)).toBeUndefined();
  const off = new IdleClock(Number.POSITIVE_INFINITY);
  off.heard(0);
  expect(off.advance(1e12, 5)).toBeUndefined();
});
