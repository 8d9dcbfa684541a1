/** The service on SQLite: its durable rate beside a bare route, its latency, and the pause of a checkpoint. */
import { once } from "node:events";
import { get } from "node:http";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { eventually, spawnService } from "../../test/support/service-process.mjs";
import { eventLines } from "../events.mjs";
import { firstRelease, withoutFirstRelease } from "../first-release.mjs";
import { median, scaled } from "../measure.mjs";
import { RULES } from "../patterns.mjs";
import { BATCH, bodiesOf, metric, sendAll, withBareFastify, withService } from "../service/load.mjs";

const ROUNDS = 5;
const SENDERS = 8;
const LATENCY_RATE = 500;

/** The two servers take turns on the same bodies, so that a busy moment of the machine hits both. */
async function compare(scale, senders, args) {
  const perRound = scaled(400, scale, 2);
  const bodies = [...bodiesOf(eventLines((ROUNDS + 1) * perRound * BATCH))];
  const rounds = [];
  await withBareFastify((bare) =>
    withService(args, async (service) => {
      await service.putRule(RULES.sequence);
      while (bodies.length > 0) {
        const round = bodies.splice(0, perRound);
        rounds.push({
          bare: await sendAll(bare.url, round, senders),
          weir: await sendAll(service.url, round, senders),
        });
      }
    }),
  );
  const warm = rounds.slice(1);
  return {
    rate: median(warm.map(({ weir }) => weir.rate)),
    bareRate: median(warm.map(({ bare }) => bare.rate)),
    share: 100 * median(warm.map(({ bare, weir }) => weir.rate / bare.rate)),
    late: rounds.reduce((total, { weir }) => total + weir.late, 0),
  };
}

async function throughput(scale) {
  const rows = [];
  // Batches of several senders overtake one another, so they need lateness.
  for (const [senders, args] of [
    [SENDERS, ["--lateness", "30s"]],
    [1, []],
  ]) {
    const { rate, bareRate, share, late } = await compare(scale, senders, args);
    const name = `Durable ingest, ${senders === 1 ? "one sender" : `${senders} senders`}`;
    const detail = `sequence rule, batches of ${BATCH}, ${late} late; bare route ${Math.round(bareRate)} events/s`;
    rows.push({ measure: name, value: rate, unit: "events/s", detail });
    rows.push({
      measure: `${name}, over a bare Fastify route`,
      value: share,
      unit: "%",
      ...(senders > 1 && { atLeast: 40 }),
    });
  }
  return rows;
}

/** Events are sent on a schedule and timed from it, so that a stall counts for every event that it delays. */
function latency(scale) {
  return withService([], async (service) => {
    await service.putRule({ id: "every", pattern: [{ name: "event" }] });
    const [stream] = await once(get(`${service.url}/v1/results/stream`), "response");
    const delays = [];
    createInterface({ input: stream })
      .on("error", () => {})
      .on("line", (line) => {
        if (line.startsWith("data: "))
          delays.push(performance.now() - JSON.parse(line.slice(6)).events.event[0].due);
      });
    const count = scaled(6000, scale, 60);
    const start = performance.now();
    const answers = [];
    for (let index = 0; index < count; index++) {
      const due = start + (1000 * index) / LATENCY_RATE;
      while (performance.now() < due) await sleep(1);
      answers.push(service.send({ due }));
    }
    await Promise.all(answers);
    await eventually(() => delays.length === count);
    const warm = delays.slice(count / 6).sort((a, b) => a - b);
    const detail = `single events at ${LATENCY_RATE} a second, from POST to the result on the live stream`;
    return [
      { measure: "Event to result, median", value: median(warm), unit: "ms", detail },
      {
        measure: "Event to result, 99th percentile",
        value: warm[Math.floor(0.99 * warm.length)],
        unit: "ms",
      },
    ];
  });
}

/** `options` are those of `spawnService`, and choose the build. */
function measureCheckpoint(count, options) {
  const fields = (_, index) => ({ key: `k${index}`, kind: "a" });
  return withService(
    [],
    async (first) => {
      await first.putRule({ ...RULES.sequence, within: "1d" });
      await sendAll(first.url, bodiesOf(eventLines(count, { fields })), 1);
      await first.stop();

      const started = performance.now();
      const service = await spawnService(["--idle-timeout", "off", "--checkpoint-interval", "1ms"], {
        ...options,
        cwd: first.cwd,
      });
      try {
        const restart = performance.now() - started;
        const { partialMatches } = (await service.get("/v1/status")).body.totals;
        if (partialMatches !== count)
          throw new Error(`Expected ${count} partial matches, and found ${partialMatches}.`);
        // The first of these requests sets off the checkpoint, and the rest show what it does to a sender.
        let longest = 0;
        for (let pause = 0; pause === 0; pause = await metric(service, "weir_checkpoint_pause_seconds")) {
          const until = performance.now() + 200;
          for (let before = performance.now(); before < until; before = performance.now()) {
            await service.send({ timestamp: 0 });
            longest = Math.max(longest, performance.now() - before);
          }
        }
        return { longest, restart };
      } finally {
        await service.kill();
      }
    },
    options,
  );
}

async function checkpoint(scale) {
  const count = scaled(1000, scale) * BATCH;
  const root = firstRelease(scale);
  const now = await measureCheckpoint(count, {});
  const then = root && (await measureCheckpoint(count, { weir: join(root, "dist/weir.js") }));
  const rowsOf = (measure, figure, atMost) => {
    const compared = `${measure}, over the first release`;
    const detail = then && `the first release took ${Math.round(then[figure])} ms`;
    return [
      { measure, value: now[figure], unit: "ms", detail: `${count} partial matches, each of its own key` },
      then
        ? { measure: compared, value: (100 * now[figure]) / then[figure], unit: "%", atMost, detail }
        : withoutFirstRelease(compared, { atMost }),
    ];
  };
  return [
    ...rowsOf("Longest wait of a sender during a checkpoint", "longest", 100 / 20),
    ...rowsOf("Start from that checkpoint", "restart", 100 / 3),
  ];
}

export async function run({ scale }) {
  return [...(await throughput(scale)), ...(await latency(scale)), ...(await checkpoint(scale))];
}
