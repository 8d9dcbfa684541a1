/** The peak memory of `weir run` on a file of 600 MB, over that on 60 MB of the same events. */
import { statSync } from "node:fs";
import { eventLines, writeLines } from "../events.mjs";
import { scaled } from "../measure.mjs";
import { timeNode, withSequenceRun } from "./run.mjs";

const BYTES_A_LINE = 60;
const REPORT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

export function run({ scale }) {
  return withSequenceRun(async (file, args) => {
    const rows = [];
    for (const bytes of [6e7, 6e8]) {
      writeLines(file, eventLines(scaled(bytes / BYTES_A_LINE, scale)));
      const { stderr } = await timeNode(["--import", REPORT_PEAK, ...args]);
      const measure = `Peak memory of \`weir run\` on ${Math.round(statSync(file).size / 1e6)} MB of NDJSON`;
      rows.push({ measure, value: Number(/^peak (\d+)$/m.exec(stderr)[1]) / 1024, unit: "MB" });
    }
    const value = rows[1].value / rows[0].value;
    return [...rows, { measure: "Peak memory on a file ten times as large", value, unit: "×", atMost: 1.2 }];
  });
}
