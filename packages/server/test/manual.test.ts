import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, test } from "vitest";
import { requireOrSkip } from "../../../test/support/availability.ts";
import { ROOT, scratch } from "../../../test/support/weir.ts";

const noCurl = process.platform === "win32" || requireOrSkip("curl", spawnSync("curl", ["-V"]).status === 0);

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

test.skipIf(noCurl)("the manual's first commands give a match when they are pasted together", async () => {
  const [, block] = /```sh\n(.*?)```/s.exec(readFileSync(join(ROOT, "docs/service.md"), "utf8"));
  const port = await freePort();
  const script = `weir() { exec "$NODE" "$DIST" "$@"; }; trap 'kill $!; wait' EXIT\n${block.replaceAll("8080", port)}`;
  const env = {
    ...process.env,
    NODE: process.execPath,
    DIST: join(ROOT, "dist/weir.js"),
    WEIR_PORT: `${port}`,
  };
  const { status, stdout } = spawnSync("bash", ["-e", "-c", script], {
    cwd: scratch(),
    env,
    encoding: "utf8",
  });
  expect([status, stdout]).toEqual([0, expect.stringMatching(/"type":"match".*"rule":"hot"/)]);
});
