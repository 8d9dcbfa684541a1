/** What tracing costs when it is off, against a copy of the build with the hooks cut out; and `explain` itself. */
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { Explainer } from "weir-cep/authoring";
import { eventLines, parsedEvents } from "../events.mjs";
import { heldBytes, inFreshProcess, median, milliseconds, scaled } from "../measure.mjs";
import { RULES } from "../patterns.mjs";
import { ResultReader, WARM_UP_ROUNDS } from "../throughput.mjs";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const HOOK = "this.tracing?.";

/** `null?.` drops each call and its arguments when the code is compiled. */
function copyWithoutHooks() {
  // Under node_modules, from where the copy finds its dependencies.
  const folder = mkdtempSync(join(ROOT, "node_modules/.weir-bench-"));
  cpSync(join(ROOT, "dist"), folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  const hooked = readdirSync(folder)
    .filter((name) => name.endsWith(".js"))
    .map((name) => [join(folder, name), readFileSync(join(folder, name), "utf8")])
    .filter(([, code]) => code.includes(HOOK));
  if (hooked.length === 0) throw new Error(`The build has no ${HOOK} to cut out.`);
  for (const [path, code] of hooked) writeFileSync(path, code.replaceAll(HOOK, "null?."));
  return folder;
}

export async function timeEngine(entry, count, rounds) {
  const { createEngine } = await import(entry);
  const events = parsedEvents(count);
  const times = Array.from({ length: WARM_UP_ROUNDS + rounds }, () => {
    const engine = createEngine({ rules: [RULES.sequence] });
    globalThis.gc();
    return milliseconds(() => new ResultReader().pushAll(engine, events));
  });
  return Math.min(...times.slice(WARM_UP_ROUNDS));
}

export function runExplain(count) {
  const explainer = new Explainer([RULES.sequence]);
  const elapsed = milliseconds(() => {
    for (const line of eventLines(count)) explainer.push(JSON.parse(line));
  });
  return { speed: (count / elapsed) * 1000, bytes: heldBytes(), events: explainer.end().events };
}

export async function run({ scale }) {
  const count = scaled(250_000, scale);
  const stripped = copyWithoutHooks();
  let ratios;
  try {
    const time = (folder) =>
      inFreshProcess(
        import.meta.url,
        "timeEngine",
        pathToFileURL(join(folder, "index.js")).href,
        count,
        scaled(7, scale),
      );
    ratios = Array.from({ length: scaled(3, scale) }, () => time(join(ROOT, "dist")) / time(stripped));
  } finally {
    rmSync(stripped, { recursive: true });
  }
  // Both runs span several of the rule's windows, so that the engine's own state has stopped growing.
  const [short, long] = [count, count * 4].map((events) =>
    inFreshProcess(import.meta.url, "runExplain", events),
  );
  const megabytes = ({ bytes }) => `${(bytes / 2 ** 20).toFixed(0)} MB`;
  return [
    {
      measure: "Time with tracing off ÷ with its hooks cut out of the build",
      value: median(ratios),
      unit: "×",
      atMost: 1.05,
    },
    { measure: "`explain` on the rule `sequence`, with parsing", value: long.speed, unit: "events/s" },
    {
      measure: "Memory that `explain` holds after four times the events",
      value: long.bytes / short.bytes,
      unit: "×",
      atMost: 1.2,
      detail: `${megabytes(long)} and ${megabytes(short)}`,
    },
  ];
}
