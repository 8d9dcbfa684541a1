// Installs and builds whatever is out of date, so that `npm start` and `npm test` work on a fresh clone.
// With the argument `core`, it builds the package in core/ in place of the one at the root.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const PNPM = "pnpm@10.34.9";
const NOT_INPUTS = new Set(["node_modules", "test", "dist"]);

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

function filesUnder(path) {
  if (!existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  const names = readdirSync(path).filter((name) => !NOT_INPUTS.has(name));
  return names.sort().flatMap((name) => filesUnder(join(path, name)));
}

function whenChanged(stamp, inputs, work) {
  const hash = createHash("sha256");
  for (const file of inputs.flatMap(filesUnder)) hash.update(file).update(readFileSync(file));
  const digest = hash.digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  work();
  writeFileSync(stamp, digest);
}

function run(command, ...args) {
  // An outer `npm install -g` or `npm pack --json` must not configure the tools run here.
  const inherited = /^npm_config_(global|prefix|location|json|dry_run|omit|install_links)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  const shell = process.platform === "win32" && command === "npx";
  // Standard output belongs to the command that called this script.
  const { status } = spawnSync(command, args, { stdio: ["ignore", 2, 2], env, shell });
  if (status !== 0) process.exit(status ?? 1);
}

const manifests = readdirSync("packages").map((name) => join("packages", name, "package.json"));
const dependencies = ["package.json", "pnpm-lock.yaml", "pnpm-workspace.yaml", ...manifests];

whenChanged("node_modules/.weir-installed", dependencies, () => {
  // No dependency needs an install script, and this package's own would call this file again.
  const flags = ["--ignore-scripts", "--prod=false", "--config.confirmModulesPurge=false"];
  run("npx", "--yes", PNPM, "install", ...flags);
});

const library = ["api", "tsdown.config.ts", "scripts", ...dependencies];
const sources = manifests.map((manifest) => join(manifest, "..", "src"));

const tsdown = (...args) =>
  run(process.execPath, "node_modules/tsdown/dist/run.mjs", "--log-level", "error", ...args);

if (process.argv[2] === "core") {
  tsdown("--config", "core/tsdown.config.ts");
  run(process.execPath, "scripts/write-schema.mjs", "core/dist");
} else {
  whenChanged("dist/.built", [...library, ...sources, "packages/console", "fixtures/scenarios"], () => {
    rmSync("dist", { recursive: true, force: true });
    tsdown();
    run(process.execPath, "packages/console/build.mjs");
    run(process.execPath, "scripts/write-schema.mjs");
  });
}
