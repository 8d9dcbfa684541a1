import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const WEIR = join(ROOT, "dist/weir.js");

/** Runs the built command to its end. `options` are those of `spawnSync`. */
export function weir(args, options = {}) {
  return spawnSync(process.execPath, [WEIR, ...args], { encoding: "utf8", maxBuffer: 2 ** 28, ...options });
}

/** A folder that holds `files` until the test ends. Text and bytes are written as they are, the rest as JSON. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "weir-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    const raw = typeof content === "string" || content instanceof Uint8Array;
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), raw ? content : JSON.stringify(content, null, 2));
  }
  return folder;
}
