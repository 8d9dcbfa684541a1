import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { findRuleFiles } from "@weir/authoring/node";
import { UsageError } from "../failure.ts";
import type { RuleFlags } from "../flags/rules.ts";

const POLL_MS = 250;
const CLEAR_SCREEN = "\u001B[2J\u001B[H";

/**
 * Runs this command without `--watch` after each change, until it is stopped. Each run is a process of its own,
 * since an imported functions module cannot be unloaded. Polling sees what file events miss: a glob's new files,
 * a folder that is replaced, and volumes that a container mounts.
 */
export async function rerunOnChange(patterns: readonly string[], flags: RuleFlags): Promise<void> {
  if (patterns.includes("-")) throw new UsageError("--watch needs files, and cannot read standard input.");
  const watched = [patterns, flags.functions ?? [], flags.eventSchema ?? []].flat();
  const args = [...process.execArgv, ...process.argv.slice(1).filter((arg) => arg !== "--watch")];

  let child: ChildProcess | undefined;
  const stop = () => {
    child?.kill();
    process.exit(0);
  };
  process.once("SIGINT", stop).once("SIGTERM", stop);
  process.stdout.on("error", stop);

  let seen: string | undefined;
  for (;;) {
    const current = await fingerprint(watched);
    if (current !== seen) {
      seen = current;
      if (process.stdout.isTTY) process.stdout.write(CLEAR_SCREEN);
      child = spawn(process.execPath, args, { stdio: ["ignore", "inherit", "inherit"] });
      await once(child, "exit");
      process.stderr.write("\nWatching for changes. Press Ctrl-C to stop.\n");
    }
    await sleep(POLL_MS);
  }
}

async function fingerprint(patterns: readonly string[]): Promise<string> {
  const stamps: unknown[] = [];
  for (const pattern of patterns) {
    try {
      for (const file of await findRuleFiles(pattern)) {
        const stats = statSync(file, { throwIfNoEntry: false });
        stamps.push(file, stats?.ino, stats?.size, stats?.mtimeMs);
      }
    } catch (error) {
      // The run reports it, once.
      stamps.push(String(error));
    }
  }
  return JSON.stringify(stamps);
}
