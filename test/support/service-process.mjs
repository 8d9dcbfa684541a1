// Plain JavaScript without vitest, so that benchmarks and the long crash script can use it too.
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

const WEIR = fileURLToPath(new URL("../../dist/weir.js", import.meta.url));

/** Calls `check` until it gives something truthy, and returns that. A throw counts as not yet. */
export async function eventually(check, timeout = 60_000) {
  const deadline = Date.now() + timeout;
  for (;;) {
    let failure = new Error(`Still not true after ${timeout} ms: ${check}`);
    try {
      const value = await check();
      if (value) return value;
    } catch (error) {
      failure = error;
    }
    if (Date.now() > deadline) throw failure;
    await sleep(25);
  }
}

/** Requests to a service. A `body` that is not text or bytes is sent as JSON. */
export function clientOf(url, token) {
  async function request(method, path, body, headers = {}) {
    const raw = body === undefined || typeof body === "string" || body instanceof Uint8Array;
    const response = await fetch(url + path, {
      method,
      body: raw ? body : JSON.stringify(body),
      headers: { ...(token && { authorization: `Bearer ${token}` }), ...headers },
    });
    const text = await response.text();
    const json = text && response.headers.get("content-type")?.includes("json");
    return { status: response.status, headers: response.headers, body: json ? JSON.parse(text) : text };
  }

  return {
    url,
    request,
    get: (path, headers) => request("GET", path, undefined, headers),
    send: (events, headers) => request("POST", "/v1/events", events, headers),
    putRule: (rule, query = "", headers = {}) =>
      request("PUT", `/v1/rules/${encodeURIComponent(rule.id)}${query}`, rule, headers),
    /** Every result that is kept. */
    async results() {
      const all = [];
      for (let query = ""; ; ) {
        const { status, body } = await request("GET", `/v1/results?limit=10000${query}`);
        if (status !== 200) throw new Error(`Reading results gave ${status}: ${body.message}`);
        all.push(...body.results);
        if (!body.more) return all;
        query = `&after=${body.next}`;
      }
    },
  };
}

/**
 * Starts `weir serve` without waiting for it. `options`: `cwd`, `env`, `token` (for the requests), `weir`
 * (another build's `weir.js`) and `launcher` (the command and arguments that stand before that file).
 */
export function launchService(args = [], options = {}) {
  const [command, ...before] = options.launcher ?? [process.execPath];
  const port = args.includes("--port") || options.env?.WEIR_PORT ? [] : ["--port", "0"];
  const child = spawn(command, [...before, options.weir ?? WEIR, "serve", ...port, ...args], {
    cwd: options.cwd,
    env: { ...process.env, ...options.env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  let output = "";
  child.stderr.on("data", (bytes) => {
    output += bytes;
  });
  const exited = new Promise((resolve) => child.on("close", (code, signal) => resolve(code ?? signal)));
  const listening = new Promise((resolve, reject) => {
    createInterface({ input: child.stdout }).on("line", (line) => {
      output += `${line}\n`;
      const url = /Listening on (http:\/\/[^\s"]+)/.exec(line)?.[1];
      if (url) resolve(url);
    });
    exited.then((status) => reject(new Error(`weir serve ended with ${status}:\n${output}`)));
  });
  // A caller may kill the process before it listens, and never ask.
  listening.catch(() => {});
  const end = (signal) => {
    child.kill(signal);
    return exited;
  };
  return {
    pid: child.pid,
    cwd: options.cwd,
    listening,
    exited,
    output: () => output,
    stop: () => end("SIGTERM"),
    kill: () => end("SIGKILL"),
  };
}

/** As `launchService`, once it listens, with the methods of `clientOf`. Rejects if it ends before. */
export async function spawnService(args = [], options = {}) {
  const launched = launchService(args, options);
  return { ...launched, ...clientOf(await launched.listening, options.token) };
}
