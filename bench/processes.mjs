/** Times whole runs of Node. */
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { median, milliseconds } from "./measure.mjs";

export const WEIR = fileURLToPath(new URL("../dist/weir.js", import.meta.url));

/** The median milliseconds of each list of arguments. They take turns, so that a busy moment hits all alike. */
export function timeProcesses(commands, rounds) {
  // Extra certificates double the time that Node takes to start, which would flatter every ratio.
  const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;
  const once = (args) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { env });
    if (status !== 0) throw new Error(`node ${args.join(" ")} failed:\n${stdout}${stderr}`);
  };
  const times = Array.from({ length: rounds }, () => commands.map((args) => milliseconds(() => once(args))));
  return commands.map((_, index) => median(times.map((round) => round[index])));
}
