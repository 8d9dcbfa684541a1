import { readdirSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { parseArgs } from "node:util";
import { inFreshProcess } from "./measure.mjs";
import { keepRows, keptRows, writeFigures } from "./runner/figures.mjs";
import { formatTable, hasTarget, meetsTarget } from "./runner/table.mjs";

const SUITES = new URL("suites/", import.meta.url);
const known = readdirSync(SUITES)
  .filter((file) => file.endsWith(".mjs"))
  .map((file) => file.slice(0, -".mjs".length));

const USAGE = `Usage: node bench/run.mjs [SUITE…] [--scale N] [--write] [--cached]

  --scale N   A share of the full size, such as 0.01. Targets are judged at full size only.
  --write     Puts the figures in docs/performance.md, and draws docs/performance.svg.
  --cached    Runs nothing, and uses each suite's latest figures.

Suites: ${known.join(", ")}`;

function refuse(message) {
  console.error(`${message}\n\n${USAGE}`);
  process.exit(2);
}

function readArguments() {
  const flag = { type: "boolean" };
  const options = { scale: { type: "string", default: "1" }, write: flag, cached: flag, help: flag };
  try {
    return parseArgs({ options, allowPositionals: true });
  } catch (error) {
    refuse(error.message);
  }
}

function runSuite(suite, scale) {
  const start = performance.now();
  try {
    const rows = inFreshProcess(new URL(`${suite}.mjs`, SUITES).href, "run", { scale });
    keepRows(suite, scale, rows);
    if (rows.some((row) => row.failed)) process.exitCode = 1;
    console.log(`Measured in ${Math.round((performance.now() - start) / 1000)} s.\n`);
    return rows;
  } catch {
    // The suite's own process has printed the cause.
    process.exitCode = 1;
  }
}

const { values, positionals } = readArguments();
if (values.help) {
  console.log(USAGE);
  process.exit(0);
}
const scale = Number(values.scale);
const judged = scale >= 1;
if (!(scale > 0)) refuse("--scale takes a number above 0.");
if (values.write && !judged) refuse("--write takes full-size figures only.");
for (const suite of positionals) if (!known.includes(suite)) refuse(`There is no suite "${suite}".`);

const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}, ${memory}, scale ${scale}`);

const rowsBySuite = new Map();
for (const suite of positionals.length > 0 ? positionals : known) {
  console.log(`\n## ${suite}\n`);
  const rows = values.cached ? keptRows(suite, scale) : runSuite(suite, scale);
  if (rows?.length > 0) {
    console.log(formatTable(rows, { judged }));
    rowsBySuite.set(suite, rows);
  } else {
    console.log(rows || values.cached ? "No figures." : "The suite failed.");
  }
}

if (judged) {
  const targets = [...rowsBySuite.values()].flat().filter(hasTarget);
  console.log(`\n${targets.filter(meetsTarget).length} of ${targets.length} targets met.`);
}
if (values.write) {
  for (const problem of writeFigures(rowsBySuite)) {
    console.error(problem);
    process.exitCode = 1;
  }
}
