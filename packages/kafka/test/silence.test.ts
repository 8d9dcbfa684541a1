import { afterEach, expect, test, vi } from "vitest";
import { Silence } from "../src/running/silence.ts";
import { createGroup } from "./support/group.ts";

afterEach(() => vi.useRealTimers());

function advanceAt(silence, moment, watermark, leader = -Infinity) {
  silence.lastsAt(moment);
  return silence.advance(watermark, leader, Infinity, moment);
}

test("time goes on at the clock's pace once the timeout has passed", () => {
  const silence = new Silence(1000);
  expect([0, 1000, 1400].map((moment) => advanceAt(silence, moment, 50))).toEqual([
    undefined,
    undefined,
    450,
  ]);
});

test("an outage is no silence", () => {
  const silence = new Silence(1000);
  const moments = [0, 60_000, 60_900, 61_100];
  expect(moments.map((moment) => advanceAt(silence, moment, 50))).toEqual([
    undefined,
    undefined,
    undefined,
    150,
  ]);
});

test("an empty partition catches up with where the others stood one timeout ago", () => {
  const silence = new Silence(1000);
  const times = [0, 900, 1100].map((moment) => advanceAt(silence, moment, -Infinity, 7000 + moment));
  expect(times).toEqual([undefined, undefined, 7000]);
});

test("with the timeout off, time never moves by itself", () => {
  const silence = new Silence(Infinity);
  expect([0, 4000].map((moment) => advanceAt(silence, moment, 50, 7000))).toEqual([undefined, undefined]);
});

test("held events and idle time are replayed as they happened", async () => {
  vi.useFakeTimers({ toFake: ["Date", "performance"], now: 100_000 });
  const rules = [{ id: "all", pattern: [{ name: "it" }] }];
  const group = await createGroup({ rules, partitions: 1, idleTimeout: "1s" });
  const [task] = group.tasks;
  async function pass(milliseconds, ...times) {
    vi.advanceTimersByTime(milliseconds);
    group.send(times.map((timestamp) => ({ timestamp })));
    await group.settle();
    return group.results().map(({ start }) => start);
  }
  expect(await pass(0, 103_000, 101_000, 99_000)).toEqual([99_000]);
  await task.restart();
  // The clock has passed the first held event, but the stream has not.
  expect(await pass(1500, 100_500)).toEqual([99_000, 100_500]);
  expect(await pass(0, 101_200)).toEqual([99_000, 100_500, 101_000, 101_200]);
  expect(await pass(3000)).toEqual([99_000, 100_500, 101_000, 101_200, 103_000]);
  await pass(2000);
  const { time } = task.processor.stage;
  expect(time).toBeGreaterThan(103_000);
  await task.restart();
  expect([task.processor.stage.time, task.processor.held.count]).toEqual([time, 0]);
  expect(group.deadLetters()).toEqual([]);
});
