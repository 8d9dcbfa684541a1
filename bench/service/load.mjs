/** Starts servers on loopback and sends them batches. */
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { Agent, request } from "node:http";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { spawnService } from "../../test/support/service-process.mjs";

export const BATCH = 1000;

/** Not the system's temporary folder, which is often in memory, where nothing is durable. */
const DISK = fileURLToPath(new URL("../../.cache", import.meta.url));

/** Calls `work` with a `weir serve` on a new SQLite file. `options` are those of `spawnService`. */
export async function withService(args, work, options = {}) {
  mkdirSync(DISK, { recursive: true });
  const cwd = mkdtempSync(join(DISK, "service-"));
  let service;
  try {
    service = await spawnService(["--idle-timeout", "off", ...args], { cwd, ...options });
    return await work(service);
  } finally {
    await service?.kill();
    rmSync(cwd, { recursive: true, force: true });
  }
}

export function withBareFastify(work) {
  return withService([], work, { weir: fileURLToPath(new URL("bare-fastify.mjs", import.meta.url)) });
}

/** JSON arrays of `BATCH` lines each. */
export function* bodiesOf(lines) {
  let batch = [];
  for (const line of lines) {
    if (batch.push(line) < BATCH) continue;
    yield Buffer.from(`[${batch.join(",")}]`);
    batch = [];
  }
}

/** Sends every body, `senders` at a time. Returns the totals of the answers, and events a second. */
export async function sendAll(url, bodies, senders) {
  const agent = new Agent({ keepAlive: true });
  const queue = bodies[Symbol.iterator]();
  const totals = { accepted: 0, late: 0 };
  async function sender() {
    for (let next = queue.next(); !next.done; next = queue.next()) {
      const headers = { "content-type": "application/json" };
      const sent = request(`${url}/v1/events`, { method: "POST", agent, headers }).end(next.value);
      const [response] = await once(sent, "response");
      const { accepted, late = 0, message } = await json(response);
      if (accepted !== BATCH) throw new Error(`A batch got ${response.statusCode}: ${message}`);
      totals.accepted += accepted;
      totals.late += late;
    }
  }
  const start = performance.now();
  await Promise.all(Array.from({ length: senders }, sender));
  const rate = totals.accepted / ((performance.now() - start) / 1000);
  agent.destroy();
  return { ...totals, rate };
}

export async function metric(service, name) {
  const { body } = await service.get("/metrics");
  return Number(new RegExp(`^${name} (\\S+)$`, "m").exec(body)[1]);
}
