/** Measures workloads on Weir and on what it is compared with, and makes rows of the ratios. */
import { firstRelease, withoutFirstRelease } from "./first-release.mjs";
import { reasonToSkipJava, timeJava } from "./java.mjs";
import { inFreshProcess, median } from "./measure.mjs";
import { formatNumber } from "./runner/table.mjs";
import { summarize, WARM_UP_ROUNDS } from "./throughput.mjs";

const THROUGHPUT = new URL("throughput.mjs", import.meta.url).href;

/** A ratio can halve from one process to the next, so each figure is the median of three. */
export const runCount = (scale) => (scale < 1 ? 1 : 3);

const least = (scale, milliseconds) =>
  scale < 0.1
    ? { rounds: 1, milliseconds: 0 }
    : { rounds: WARM_UP_ROUNDS + 2, milliseconds: milliseconds * scale };

const weir = (name, scale, root) =>
  inFreshProcess(THROUGHPUT, "timeWeir", name, scale, least(scale, 800), root);

const onJava = (title, folder) => ({
  title,
  reasonToSkip: reasonToSkipJava,
  time: (name, scale) => timeJava(folder, name, scale, least(scale, 2500)),
});

const SIDES = {
  weir: { title: "Weir", time: weir },
  first: {
    title: "the first release",
    reasonToSkip: (scale) => !firstRelease(scale) && withoutFirstRelease().detail,
    time: (name, scale) => weir(name, scale, firstRelease(scale)),
  },
  loop: {
    title: "a plain loop",
    time: (name, scale) => inFreshProcess(THROUGHPUT, "timeLoop", name, scale, least(scale, 800)),
  },
  flink: onJava("Flink", "flink"),
  esper: onJava("Esper", "esper"),
};

/** The runs take turns, so that a busy moment of the machine hits all alike. */
function inTurns(scale, runs) {
  const turns = Array.from({ length: runCount(scale) }, () => runs.map((run) => summarize(run())));
  return runs.map((_, at) => ({ ...turns[0][at], speed: median(turns.map((turn) => turn[at].speed)) }));
}

/** A measure that fails makes the run fail, but leaves the suite's other figures standing. */
export function attempt(measure, makeRows) {
  try {
    return [makeRows()].flat();
  } catch (error) {
    console.error(`${measure}: ${error.message}`);
    return [{ measure, value: null, detail: "failed", failed: true }];
  }
}

/** Weir's speed, and a row for each of `others`, which gives the least ratio wanted (or null) by a side's name. */
export function speedRows(measure, name, scale, others = {}) {
  return attempt(measure, () => {
    const skipped = (side) => SIDES[side].reasonToSkip?.(scale);
    const sides = ["weir", ...Object.keys(others).filter((side) => !skipped(side))];
    const measured = inTurns(
      scale,
      sides.map((side) => () => SIDES[side].time(name, scale)),
    );
    const [own] = measured;
    const ratios = Object.entries(others).map(([side, atLeast]) => {
      const { title } = SIDES[side];
      const row = { measure: `${measure}, over ${title}`, side, unit: "×", atLeast: atLeast ?? undefined };
      const other = measured[sides.indexOf(side)];
      if (!other) return { ...row, value: null, detail: skipped(side) };
      if (own.matches !== other.matches || own.checksum !== other.checksum) {
        throw new Error(`Weir and ${title} find different matches: ${JSON.stringify([own, other])}`);
      }
      const detail = `${title}: ${formatNumber(other.speed)} events/s`;
      return { ...row, value: own.speed / other.speed, speed: other.speed, detail };
    });
    const detail = `${formatNumber(own.matches)} matches`;
    return [{ measure, value: own.speed, unit: "events/s", detail }, ...ratios];
  });
}

export function ratioRow(measure, large, small, unit, atMost) {
  const detail = `${formatNumber(large)} and ${formatNumber(small)} ${unit}`;
  return { measure, value: large > 0 && small > 0 ? large / small : null, unit: "×", atMost, detail };
}

/** What an event costs in one workload, over what it costs in another. */
export function costRows(measure, large, small, scale, atMost) {
  return attempt(measure, () => {
    const costs = inTurns(scale, [() => weir(large, scale), () => weir(small, scale)]);
    return ratioRow(measure, ...costs.map(({ speed }) => 1e9 / speed), "ns", atMost);
  });
}

/** The bytes that the events of a workload leave held in an engine. */
export const heldBy = (name, scale) =>
  inFreshProcess(new URL("held.mjs", import.meta.url).href, "measureHeld", name, scale);
