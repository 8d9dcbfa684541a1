import { PassThrough } from "node:stream";
import { setImmediate } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { Bodies } from "../src/http/bodies.ts";

const MB = 2 ** 20;

test("when the budget is used up, an upload that stalls or trickles makes way, and one that moves does not", async () => {
  vi.useFakeTimers({ toFake: ["performance"] });
  onTestFinished(() => void vi.useRealTimers());
  const bodies = new Bodies(4 * MB);
  async function upload(bytes) {
    const request = Object.assign(new PassThrough(), { headers: {} });
    const outcome = bodies.use(request, (body) => body.bytes.length).catch(({ message }) => message);
    const send = (more) => setImmediate(request.write(Buffer.alloc(more, 32)));
    await send(bytes);
    return { send, finish: () => request.end() && outcome };
  }

  const [moving, stalled, trickling, unneeded] = await Promise.all([1, 2, 3, 4].map(() => upload(3.75 * MB)));
  expect(await (await upload(2 * MB)).finish()).toMatch(/Too many requests/);
  vi.advanceTimersByTime(3000);
  await moving.send(MB / 8);
  await trickling.send(1);
  await unneeded.send(1);
  const newcomers = [await upload(4 * MB), await upload(4 * MB)];
  for (const newcomer of newcomers) expect(await newcomer.finish()).toBe(4 * MB);
  expect(await moving.finish()).toBe(3.875 * MB);
  expect(await stalled.finish()).toMatch(/stalled/);
  expect(await trickling.finish()).toMatch(/stalled/);
  expect(await unneeded.finish()).toBe(3.75 * MB + 1);
});
