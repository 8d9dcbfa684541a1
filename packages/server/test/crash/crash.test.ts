/** Kills the real process at random moments, while clients that know nothing of it retry. `long.mjs` does more of it. */
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { seededRandom } from "../../../../bench/events.mjs";
import { DATABASES, scratchDatabase } from "../../../../test/support/databases.ts";
import { clientOf, eventually, launchService } from "../../../../test/support/service-process.mjs";
import { receiver } from "../support/receiver.ts";
import { LATENESS, OUTPUT_PER_EVENT, requests, unbrokenRun } from "./workload.ts";

const KILLS = Number(process.env.WEIR_CRASH_KILLS ?? 12);
const SEED = Number(process.env.WEIR_CRASH_SEED ?? 1);

/** Events with no time do not disturb the others, so these senders can run beside the ordered one and share its commits. */
const SIDE_RULE = { id: "side", pattern: [{ name: "event", where: "exists(side)" }] };
const SIDE_SENDERS = 3;
const isSide = (result) => result.rule === "side" || result.event?.side !== undefined;

class Victim {
  client;
  done = false;
  starts = [];
  #answers = 0;
  #process;

  /** Kills it `kills` times, some of them while it starts, and leaves it running. */
  async torment(args, kills, random) {
    onTestFinished(() => this.#process.kill());
    let startup = 500;
    for (let killed = 0; ; killed++) {
      const began = performance.now();
      const checkpoints = ["--checkpoint-interval", ["1ms", "100ms", "1h"][random(3)]];
      this.#process = launchService([...args, ...checkpoints]);
      this.starts.push(this.#process);
      const early = killed < kills && random(5) === 0;
      if (early) await sleep(startup * (0.6 + random(40) / 100));
      else {
        this.client = clientOf(await this.#process.listening);
        startup = performance.now() - began;
        // Counted in answers rather than time, so that a slow machine tests as much as a fast one.
        const target = this.#answers + random(100);
        await eventually(() => this.#answers >= target);
        await sleep(random(30));
      }
      if (killed === kills) break;
      expect(await this.#process.kill(), this.#process.output()).toBe("SIGKILL");
      this.client = undefined;
    }
  }

  /** Repeats a request until some process answers it. */
  insist(call) {
    return eventually(async () => {
      const answer = await call(this.client);
      this.#answers++;
      return answer.status !== 503 && answer;
    }, 300_000);
  }
}

async function sendInOrder(victim, seed) {
  const done = [];
  for (const request of requests(seed)) {
    if (victim.done) return done;
    const { events, rule, remove, drain, items, lift } = request;
    const { status } = await victim.insist((client) => {
      if (events) return client.send(events, { "idempotency-key": `ordered-${done.length}` });
      if (rule) return client.putRule(rule, `?drain=${drain}`);
      if (items) return client.request("POST", "/v1/lists/watched/items", items);
      if (lift) return client.request("DELETE", `/v1/rules/${lift}/quarantine`);
      return client.request("DELETE", `/v1/rules/${remove}?drain=${drain}`);
    });
    expect(remove || lift ? [200, 404] : [200, 201]).toContain(status);
    done.push(request);
  }
}

async function sendBeside(victim, sender) {
  await victim.insist((client) => client.putRule(SIDE_RULE));
  const sent = [];
  while (!victim.done) {
    const side = `${sender}-${sent.length}`;
    expect((await victim.insist((client) => client.send({ side }, { "idempotency-key": side }))).status).toBe(
      200,
    );
    sent.push(side);
  }
  return sent;
}

/** Reads by cursor all along, and so would see a result that a crash later took back or renumbered. */
async function follow(victim, sendersDone) {
  const seen = [];
  for (let after = "0"; ; await sleep(10)) {
    const last = sendersDone();
    const { body } = await victim.insist((client) => client.get(`/v1/results?after=${after}`));
    seen.push(...body.results);
    after = body.next;
    if (last && !body.more) return seen;
  }
}

for (const [index, { dialect, skip }] of DATABASES.entries()) {
  const kills = Math.floor((KILLS + DATABASES.length - 1 - index) / DATABASES.length);
  const options = { skip, timeout: 300_000 + 60_000 * kills };

  test(`${dialect}: ${kills} kills change no result (seed ${SEED})`, options, async () => {
    const hook = await receiver();
    const args = [
      "--db",
      await scratchDatabase(dialect),
      "--idle-timeout",
      "off",
      "--lateness",
      `${LATENESS}`,
    ];
    args.push("--webhook", hook.url, "--webhook-secret", "s");
    args.push("--limit", `outputPerEvent=${OUTPUT_PER_EVENT}`);
    const victim = new Victim();
    let finished = false;
    const sides = Array.from({ length: SIDE_SENDERS }, (_, sender) => sendBeside(victim, sender));
    const senders = Promise.all([sendInOrder(victim, SEED + index), ...sides]).finally(() => {
      finished = true;
    });
    const torment = victim.torment(args, kills, seededRandom(SEED + index)).then(async () => {
      // However slow the machine, the run must be long enough to mean something.
      await eventually(async () => (await victim.client.get("/v1/status")).body.totals.events > 500);
      victim.done = true;
    });
    const [[done, ...sent], followed] = await Promise.all([senders, follow(victim, () => finished), torment]);

    const results = await victim.client.results();
    const texts = (list) => list.map((result) => JSON.stringify(result));
    const unbroken = unbrokenRun(done, [SIDE_RULE]);
    expect(texts(results.filter((result) => !isSide(result)))).toEqual(unbroken.results);
    expect(unbroken.quarantines).toBeGreaterThan(0);
    const { quarantined } = (await victim.client.get("/v1/status")).body;
    expect(quarantined.map(({ id }) => id)).toEqual(unbroken.quarantined);
    const sideMatches = results
      .filter(({ rule }) => rule === "side")
      .map(({ events }) => events.event[0].side);
    expect(sideMatches.sort()).toEqual(sent.flat().sort());
    const events = done.reduce((total, request) => total + (request.events?.length ?? 0), sideMatches.length);
    expect((await victim.client.get("/v1/status")).body.totals.events).toBe(events);
    expect(texts(followed)).toEqual(texts(results));

    await eventually(() => hook.accepted.at(-1)?.next === `${results.length}`);
    const delivered = hook.accepted.flatMap((batch) =>
      batch.cursors.map((cursor, at) => [cursor, batch.results[at]]),
    );
    expect(texts([...new Map(delivered).values()])).toEqual(texts(results));
    const warnings = victim.starts.flatMap(
      (start) => start.output().match(/.*"level":"(warn|error)".*/g) ?? [],
    );
    expect(warnings.filter((line) => !/late by|without a time|was quarantined/.test(line))).toEqual([]);
    const changes = done.filter((request) => !request.events).length;
    console.log(
      `${dialect}: ${kills} kills, ${events} events, ${changes} changes of rules and lists, ${unbroken.quarantines} quarantines, ${results.length} results.`,
    );
  });
}
