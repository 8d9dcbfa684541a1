import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runSql } from "../../../test/support/databases.ts";
import { eventually, startService } from "../../../test/support/service.ts";
import { scratch, weir } from "../../../test/support/weir.ts";
import { openRequest } from "../../server/test/support/raw-http.ts";
import { receiver } from "../../server/test/support/receiver.ts";

const EVERY = { id: "every", pattern: [{ name: "event" }] };

function refusal(args, { env, files } = {}) {
  const { status, stdout, stderr } = weir(["serve", ...args], {
    cwd: scratch(files),
    env: { ...process.env, ...env },
    timeout: 100_000,
  });
  return [status, stdout + stderr];
}

test("starts with no configuration, logs JSON, and on SIGTERM answers the request under way", async () => {
  const service = await startService();
  expect(service.url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  await service.putRule(EVERY);
  const headers = { expect: "100-continue" };
  const { sent, response } = openRequest(`${service.url}/v1/events`, { method: "POST", headers });
  await new Promise((resolve) => sent.on("continue", resolve).flushHeaders());
  await service.get("/healthz");
  const stopped = service.stop();
  await eventually(() =>
    service.get("/healthz").then(
      () => false,
      () => true,
    ),
  );
  sent.end("{}");
  expect([(await response).statusCode, await stopped]).toEqual([200, 0]);

  const entries = service
    .output()
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(entries.at(-1)).toMatchObject({ level: "info", message: "Stopped." });
  expect(
    await runSql(
      join(service.cwd, "weir.db"),
      "select last_result, last_commit - checkpoint_commit as logged from weir_services",
    ),
  ).toEqual([{ last_result: 1, logged: 0 }]);
});

test("takes settings from the environment, under those of flags", async () => {
  const hook = await receiver();
  const cwd = scratch({ "hooks.json": `\uFEFF// Ours.\n[{ "url": "${hook.url}", "types": ["match"], }]` });
  const env = {
    WEIR_DB: "data/rules.db",
    WEIR_TOKEN: "the-token\n",
    WEIR_READ_TOKEN: "",
    WEIR_PROCESSING_TIME: "false",
    WEIR_TIME_FIELD: "at, ts",
    WEIR_LATENESS: "1s",
    WEIR_IDLE_TIMEOUT: "off",
    WEIR_MAX_BODY_SIZE: "1KB",
    WEIR_WEBHOOKS: "hooks.json",
    WEIR_WEBHOOK_SECRET: "the-secret",
    WEIR_LOG_LEVEL: "debug",
  };
  const service = await startService(["--lateness", "0", "--log-format", "text"], {
    cwd,
    env,
    token: "the-token",
  });
  const { engine, idleTimeout } = (await service.get("/v1/status")).body;
  expect([engine, idleTimeout]).toEqual([{ timeField: ["at", "ts"], lateness: 0 }, null]);
  expect(existsSync(join(cwd, "data/rules.db"))).toBe(true);
  expect((await service.send({ text: "x".repeat(1024) })).status).toBe(413);
  await service.putRule(EVERY);
  await service.send({ ts: 1 });
  await eventually(() => hook.results().length === 1);
  expect(service.output()).toMatch(/^\S+ debug Answered a request\. method="POST"/m);
  expect(service.output()).not.toMatch(/the-token|the-secret/);
});

test("wrong settings exit with 2, and say what is wrong without showing a secret", () => {
  expect(refusal(["--host", "0.0.0.0"])).toEqual([2, expect.stringContaining("needs a token")]);
  expect(refusal(["--retention-size", "lots"])).toEqual([2, expect.stringContaining("such as 512KB")]);
  expect(refusal([], { env: { WEIR_STANDBY: "maybe" } })).toEqual([
    2,
    "weir: WEIR_STANDBY is wrong. Give true or false.\n",
  ]);
  const files = { "hooks.json": '{"secret": hunter2}' };
  expect(refusal(["--webhooks", "hooks.json"], { files })).toEqual([
    2,
    "weir: hooks.json:1:12: this is not valid JSON.\n",
  ]);
});

test("a port in use, or a malformed database URL, exits with 1 and one line", async () => {
  const { port } = new URL((await receiver()).url);
  expect(refusal(["--port", port, "--log-level", "warn"])).toEqual([
    1,
    expect.stringMatching(/^weir: .* in use\. .*\n$/),
  ]);
  const [status, output] = refusal(["--db", "mysql://me:hunter2/@127.0.0.1/weir"]);
  expect([status, output.includes("hunter2"), output.trim().split("\n").length]).toEqual([1, false, 1]);
});
