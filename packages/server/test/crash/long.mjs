// The crash test at length, spread over the three databases:
//   node packages/server/test/crash/long.mjs [KILLS] [SEED]
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const [kills = "200", seed = String(Date.now() % 1e9)] = process.argv.slice(2);
const options = {
  cwd: fileURLToPath(new URL("../../../..", import.meta.url)),
  env: { ...process.env, WEIR_CRASH_KILLS: kills, WEIR_CRASH_SEED: seed },
  stdio: "inherit",
};
const test = ["node_modules/vitest/vitest.mjs", "run", "--reporter=verbose", "packages/server/test/crash"];

for (const args of [["scripts/setup.mjs"], test]) {
  const { status } = spawnSync(process.execPath, args, options);
  if (status !== 0) process.exit(status ?? 1);
}
