/** `weir run` from an NDJSON file to piped results, beside a process that only reads and parses the file. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { eventLines, writeLines } from "../events.mjs";
import { median, scaled } from "../measure.mjs";
import { RULES } from "../patterns.mjs";

const WEIR = fileURLToPath(new URL("../../dist/weir.js", import.meta.url));

/** The quickest plain way. `readline` takes about twice as long, and would flatter the ratio. */
const PARSE_ONLY = `
  let rest = "", count = 0;
  for await (const chunk of (await import("node:fs")).createReadStream(process.argv[1], "utf8")) {
    const lines = (rest + chunk).split("\\n");
    rest = lines.pop();
    for (const line of lines) if (JSON.parse(line).v > 0) count++;
  }
  console.log(count);`;

/** Runs Node to its end, start-up included, and reads all that it prints. */
export async function timeNode(args) {
  const start = performance.now();
  const child = spawn(process.execPath, args, { stdio: ["ignore", "pipe", "pipe"] });
  let lines = 0;
  let stderr = "";
  child.stdout.on("data", (chunk) => {
    for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) lines++;
  });
  child.stderr.on("data", (chunk) => {
    stderr += chunk;
  });
  const [status] = await once(child, "close");
  if (status !== 0) throw new Error(`node ${args.at(-1)} failed: ${stderr}`);
  return { seconds: (performance.now() - start) / 1000, lines, stderr };
}

/** Calls `work` with a path for events, and the arguments that run the sequence rule over that file. */
export async function withSequenceRun(work) {
  const folder = mkdtempSync(join(tmpdir(), "weir-bench-"));
  const [rule, file] = [join(folder, "rule.json"), join(folder, "events")];
  try {
    writeFileSync(rule, JSON.stringify(RULES.sequence));
    return await work(file, [WEIR, "run", rule, "--events", file]);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export function run({ scale }) {
  const count = scaled(3_000_000, scale);
  return withSequenceRun(async (file, args) => {
    writeLines(file, eventLines(count));
    const rounds = [];
    for (let round = 0; round < (scale < 1 ? 1 : 3); round++) {
      const parsing = await timeNode(["--input-type=module", "-e", PARSE_ONLY, file]);
      rounds.push({ parsing, weir: await timeNode(args) });
    }
    const speed = (side) => count / median(rounds.map((round) => round[side].seconds));
    return [
      { measure: "Only reading and parsing an NDJSON file", value: speed("parsing"), unit: "events/s" },
      { measure: "`weir run` on that file, results piped", value: speed("weir"), unit: "events/s" },
      {
        measure: "`weir run` over only reading and parsing",
        value: (100 * speed("weir")) / speed("parsing"),
        unit: "%",
        atLeast: 65,
        detail: `${count} events, ${rounds[0].weir.lines} matches; whole processes`,
      },
    ];
  });
}
