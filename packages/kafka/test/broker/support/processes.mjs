import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

const WEIR = fileURLToPath(new URL("../../../../../dist/weir.js", import.meta.url));
const PATIENCE_MS = Number(process.env.WEIR_TEST_PATIENCE_MS ?? 180_000);

/** Resolves to the first truthy answer of `look`. */
export async function until(what, look, everyMs = 100) {
  for (const began = Date.now(); Date.now() - began < PATIENCE_MS; await sleep(everyMs)) {
    const answer = await look();
    if (answer) return answer;
  }
  throw new Error(`Waited in vain for ${what}.`);
}

/** A real `weir worker`, which serves its status on a free port. */
export function spawnWorker(args, { env, program = WEIR } = {}) {
  const child = spawn(process.execPath, [program, "worker", "--port", "0", ...args], {
    stdio: ["ignore", "inherit", "pipe"],
    env: { ...process.env, NODE_ENV: undefined, ...env },
  });
  const worker = {
    log: "",
    exited: once(child, "close").then(([code]) => code),
    signal: (name) => child.kill(name),
    stop(name = "SIGTERM") {
      child.kill(name);
      return worker.exited;
    },
    logs(pattern) {
      return until(
        `a worker to log ${pattern}`,
        () => {
          const found = pattern.exec(worker.log);
          if (!found && child.exitCode !== null) throw new Error(`The worker has stopped:\n${worker.log}`);
          return found;
        },
        20,
      );
    },
    async get(path, request) {
      const [url] = await worker.logs(/http:\/\/[\d.:]+/);
      return fetch(url + path, request);
    },
    health: async () => (await worker.get("/healthz")).json(),
    /** Resolves once the worker runs that many partitions. */
    runs(count) {
      return until(`a worker to run ${count} partitions`, async () => {
        const { status, partitions } = await worker.health();
        return status === "ok" && partitions.length === count && partitions;
      });
    },
    /** Resolves once the health check says that a partition stands still. */
    fails() {
      return until("a failing worker", async () => {
        const answer = await worker.get("/healthz");
        return (await answer.json()).status === "failing" && answer.status === 503;
      });
    },
    /** The sum of the metric's series whose labels hold `label`. */
    async metric(name, label = "") {
      const lines = (await (await worker.get("/metrics")).text()).split("\n");
      const series = lines.filter((line) => line.split(/[{ ]/)[0] === name && line.includes(label));
      return series.reduce((sum, line) => sum + Number(line.split(" ").at(-1)), 0);
    },
  };
  child.stderr.setEncoding("utf8").on("data", (text) => {
    worker.log += text;
  });
  return worker;
}
