import { spawn } from "node:child_process";
import { once } from "node:events";
import { onTestFinished, vi } from "vitest";
import { WEIR, weir } from "../../../../test/support/weir.ts";

export const PAIR = {
  id: "pair",
  keyBy: "user",
  within: "10s",
  pattern: [
    { name: "a", where: "action == order" },
    { name: "b", where: "action == pay" },
  ],
};

export const UNPAID = {
  ...PAIR,
  id: "unpaid",
  pattern: [PAIR.pattern[0], { ...PAIR.pattern[1], contiguity: "notFollowedBy" }],
};

export const EVERY = { id: "every", pattern: [{ name: "a" }] };

export const event = (timestamp, user, action) => ({ timestamp, user, action });
export const ndjson = (events) => events.map((each) => `${JSON.stringify(each)}\n`).join("");
const resultsIn = (text) =>
  text
    .split("\n")
    .slice(0, -1)
    .map((line) => JSON.parse(line));

/** `weir run rules.json …` in `folder`, to its end. */
export function run(folder, args = [], options = {}) {
  const { status, stdout, stderr } = weir(["run", "rules.json", ...args], { cwd: folder, ...options });
  return {
    status,
    stdout,
    stderr,
    get results() {
      return resultsIn(stdout);
    },
  };
}

/** The same, left running with its input open. */
export function start(folder, args = [], options = {}) {
  const child = spawn(process.execPath, [WEIR, "run", "rules.json", ...args], { cwd: folder, ...options });
  onTestFinished(() => void child.kill("SIGKILL"));
  const running = {
    child,
    stdout: "",
    stderr: "",
    ended: once(child, "close").then(([status]) => status),
    results: () => resultsIn(running.stdout),
    send: (...events) => child.stdin.write(ndjson(events)),
    until: (condition) => vi.waitUntil(condition, { timeout: 100_000, interval: 20 }),
  };
  child.stdin.on("error", () => undefined);
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      running[name] += text;
    });
  }
  return running;
}
