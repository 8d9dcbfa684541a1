// The crash test at length, spread over the three databases, which run side by side:
//   node packages/server/test/crash/long.mjs [KILLS] [SEED]
import { execFileSync, spawn } from "node:child_process";
import { fileURLToPath } from "node:url";

const [kills = "200", seed = String(Date.now() % 1e9)] = process.argv.slice(2);
const options = {
  cwd: fileURLToPath(new URL("../../../..", import.meta.url)),
  env: { ...process.env, WEIR_CRASH_KILLS: kills, WEIR_CRASH_SEED: seed },
  stdio: "inherit",
};
const vitest = ["node_modules/vitest/vitest.mjs", "run", "--reporter=verbose", "--hideSkippedTests"];

execFileSync(process.execPath, ["scripts/setup.mjs"], options);
for (const dialect of ["sqlite", "postgres", "mysql"]) {
  spawn(process.execPath, [...vitest, "-t", dialect, "packages/server/test/crash"], options).on(
    "exit",
    (status) => {
      if (status !== 0) process.exitCode = 1;
    },
  );
}
