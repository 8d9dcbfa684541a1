/** The first release, built, for the rows that compare with it. */
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, realpathSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const COMMIT = "a452929";
const ROOT = fileURLToPath(new URL("..", import.meta.url));
const CACHE = join(ROOT, ".cache", "first-release");

const hasHistory = () =>
  spawnSync("git", ["cat-file", "-e", `${COMMIT}^{commit}`], { cwd: ROOT }).status === 0;

function execute(cwd, command, ...args) {
  const { status } = spawnSync(command, args, { cwd, stdio: ["ignore", 2, 2] });
  if (status !== 0) throw new Error(`Building the first release failed at: ${command} ${args.join(" ")}`);
}

function build() {
  console.error(`Building the first release in ${CACHE}…`);
  rmSync(CACHE, { recursive: true, force: true });
  mkdirSync(CACHE, { recursive: true });
  execute(ROOT, "git", "archive", "--output", join(CACHE, "source.tar"), COMMIT);
  execute(CACHE, "tar", "-xf", "source.tar");
  execute(CACHE, process.execPath, "scripts/setup.mjs");
}

/**
 * The root folder of a built first release: `WEIR_FIRST_RELEASE`, or a build from this clone's history. It is
 * undefined without that history, and in a small run, which is not worth a build.
 */
export function firstRelease(scale = 1) {
  const named = process.env.WEIR_FIRST_RELEASE;
  if (named) {
    if (existsSync(join(named, "dist/index.js"))) return resolve(named);
    throw new Error(`WEIR_FIRST_RELEASE names ${named}, which has no dist/index.js.`);
  }
  if (existsSync(join(CACHE, "dist/.built"))) return CACHE;
  if (scale < 1 || !hasHistory()) return undefined;
  build();
  return CACHE;
}

/** The row to give where `firstRelease` gave nothing. */
export const withoutFirstRelease = (measure, target = {}) => ({
  measure,
  value: null,
  ...target,
  detail: `needs a full-size run in a clone with commit ${COMMIT}, or WEIR_FIRST_RELEASE`,
});

/** An entry point, such as `index` or `kafka`, of the build in `root`; of this checkout if there is no `root`. */
export const importWeir = (root, entry = "index") =>
  import(pathToFileURL(join(root ?? ROOT, "dist", `${entry}.js`)).href);

// Run as a script, this file builds the first release for the tests that compare with it.
if (existsSync(process.argv[1] ?? "") && realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) {
  console.log(firstRelease() ?? `This clone lacks commit ${COMMIT}, so the first release was not built.`);
}
