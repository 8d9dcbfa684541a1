/** Weir beside Flink's CEP operator, on the same events. */
import { buildHarness, missingTool, runHarness } from "../flink/harness.mjs";
import { geometricMean } from "../measure.mjs";
import { RULES } from "../patterns.mjs";
import { formatNumber } from "../runner/table.mjs";
import { eventCount, measureWeir, summarize, WARM_UP_ROUNDS } from "../throughput.mjs";
import { WORKLOADS } from "../workloads/index.mjs";
import { hasRequests } from "../workloads/requests.mjs";

/** Below this scale the JVM would not warm up. */
const LEAST_SCALE = 0.1;
const FLINK_ROUNDS = WARM_UP_ROUNDS + 3;

function reasonToSkipFlink(scale) {
  if (scale < LEAST_SCALE) return `skipped below scale ${LEAST_SCALE}`;
  const tool = missingTool();
  return tool && `${tool} was not found`;
}

function alone(name, scale) {
  const { speed, matches } = measureWeir(name, scale);
  return { measure: name, value: speed, unit: "events/s", detail: `${formatNumber(matches)} matches` };
}

function besideFlink(name, scale, classPath) {
  // A JVM's rounds take long enough for a silent run to look stuck.
  console.error(`Measuring ${name}…`);
  const count = eventCount(scale);
  const weir = measureWeir(name, scale);
  const { java, rounds } = runHarness(classPath, name, WORKLOADS[name](count).lines, FLINK_ROUNDS);
  const flink = summarize(rounds, count);
  if (weir.matches !== flink.matches || weir.checksum !== flink.checksum) {
    throw new Error(
      `The matches of ${name} differ, so there is no ratio: ${JSON.stringify({ weir, flink })}`,
    );
  }
  const speeds = `Weir ${formatNumber(weir.speed)}, Flink ${formatNumber(flink.speed)} events/s`;
  return {
    measure: `${name}, over Flink`,
    value: weir.speed / flink.speed,
    unit: "×",
    atLeast: name in RULES ? 10 : undefined,
    detail: `${speeds}; ${formatNumber(weir.matches)} matches`,
    bars: { name, weir: weir.speed, flink: flink.speed },
    java,
  };
}

export async function run({ scale }) {
  const skipped = reasonToSkipFlink(scale);
  const classPath = skipped ? undefined : buildHarness();
  const measure = (name) => (skipped ? alone(name, scale) : besideFlink(name, scale, classPath));

  const standard = Object.keys(RULES).map(measure);
  const summary = skipped
    ? { measure: "Flink", value: null, detail: skipped }
    : {
        measure: "Geometric mean of the five",
        value: geometricMean(standard.map(({ value }) => value)),
        unit: "×",
        atLeast: 15,
        detail: `${formatNumber(eventCount(scale))} events; Node ${process.versions.node}, Java ${standard[0].java}`,
      };
  const real = hasRequests
    ? measure("requests")
    : { measure: "requests", value: null, detail: "set WEIR_WEB_REQUESTS to a file of web requests" };
  return [...standard, summary, real];
}
