import { describe, expect, test } from "vitest";
import { IdleClock, LONGEST_DELAY_MS } from "../src/index.ts";

const START = 1_800_000_000_000;

describe("with a timeout", () => {
  test("event time goes on from where it stands, at the clock's pace", () => {
    const clock = new IdleClock(1000);
    clock.heard(50_000);
    expect(clock.advance(51_000, 7)).toBeUndefined();
    expect(clock.advance(51_300, 7)).toBe(307);
    expect(clock.advance(52_000, 307)).toBe(1007);
    clock.heard(52_100);
    expect(clock.advance(53_000, 9000)).toBeUndefined();
    expect(clock.advance(53_200, 9000)).toBe(9100);
  });

  test("time stands before the first event and when the timeout is off", () => {
    const clock = new IdleClock(1000);
    expect(clock.advance(90_000, 5)).toBeUndefined();
    expect(clock.advance(99_000, Number.NEGATIVE_INFINITY)).toBeUndefined();
    const off = new IdleClock(Number.POSITIVE_INFINITY);
    off.heard(0);
    expect(off.advance(1e12, 5)).toBeUndefined();
  });

  test("nothing is learnt", () => {
    const clock = new IdleClock(1000);
    clock.learn(START - 30_000, START);
    expect(clock.timeout).toBe(1000);
  });
});

describe("without a timeout", () => {
  /** The first whole second of silence at which the clock reaches `deadline`. */
  function firesAfter(clock, now, position, deadline) {
    clock.heard(now);
    let waited = 0;
    while (!(clock.advance(now + waited, position, now + waited) >= deadline)) waited += 1000;
    return waited;
  }

  test.each([5000, 30_000, 110_000])("time never passes what a sender holds for %i ms", (period) => {
    const clock = new IdleClock(undefined);
    for (let flush = START; flush < START + 100 * period; flush += period) {
      clock.learn(flush - period, flush);
      expect(firesAfter(clock, flush, flush - 1, flush)).toBeGreaterThan(period);
    }
  });

  test("a prompt sender's deadline fires a second after it falls", () => {
    const clock = new IdleClock(undefined);
    clock.learn(START, START);
    expect(firesAfter(clock, START, START, START + 3000)).toBe(4000);
  });

  test("a sender whose clock is slow does not wait out the difference", () => {
    const clock = new IdleClock(undefined);
    clock.learn(START - 10_000, START);
    expect(firesAfter(clock, START, START - 10_000, START - 7000)).toBe(6000);
  });

  test("a backlog teaches nothing", () => {
    const clock = new IdleClock(undefined);
    clock.learn(START - LONGEST_DELAY_MS - 1, START);
    expect(clock.timeout).toBe(1000);
  });

  test("a delay outlasts a quiet night and a restart, but not minutes of prompt batches", () => {
    const before = new IdleClock(undefined);
    before.learn(START - 10_000, START);
    const clock = new IdleClock(undefined, JSON.parse(JSON.stringify(before.save())));
    const morning = START + 36_000_000;
    clock.learn(morning, morning);
    expect(clock.timeout).toBe(13_000);
    for (let now = morning; now < morning + 120_000; now += 1000) clock.learn(now, now);
    expect(clock.timeout).toBe(1000);
  });
});
