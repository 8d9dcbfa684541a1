/** Rules over trailing windows. */
import { eventLines } from "../events.mjs";
import { scaled } from "../measure.mjs";

const windowRule = (where, within, index = 0) => ({
  id: `window-${index}`,
  keyBy: "key",
  windows: { w: { within } },
  pattern: [{ name: "hit", where }],
});

const withUser = (random) => ({ user: `u${random(1000)}` });

const overAMinute =
  (keys, [where, having]) =>
  (count) => ({
    options: { rules: [windowRule(where, "60s")] },
    epl: [`select timestamp from Event#time(60 sec) group by key having ${having}`],
    lines: eventLines(count, { keys, fields: withUser }),
  });

const sum = (least) => [`sum($w.v) > ${least}`, `sum(v) > ${least}`];
const distinct = (least) => [`countDistinct($w.user) >= ${least}`, `count(distinct user) >= ${least}`];
const ratio = (above, percent) => [
  `count($w) >= 5 and count($w, it.v > ${above}) > ${percent / 100} * count($w)`,
  `count(*) >= 5 and 100 * count(*, v > ${above}) > ${percent} * count(*)`,
];

/** One key, whose window is full before the clock starts. Every aggregate is read, and no event matches. */
const holding = (most) => (count, scale) => {
  const size = scaled(most, scale, 100);
  const aggregates = "sum($w.v) + avg($w.v) + min($w.v) + max($w.v) + stddev($w.v) + countDistinct($w.v)";
  const lines = [...eventLines(size + count / 2, { keys: 1 })];
  return {
    options: { rules: [windowRule(`${aggregates} < count($w)`, size)], limits: { windowEventsPerKey: 1e6 } },
    before: lines.slice(0, size),
    lines: lines.slice(size),
  };
};

const thresholds = (rules) => (count) => ({
  options: {
    rules: Array.from({ length: rules }, (_, at) => windowRule(`sum($w.v) > ${5000 + at}`, "60s", at)),
  },
  lines: eventLines(count),
});

/** The thresholds let about one event in a hundred match. */
export const WINDOW_WORKLOADS = {
  "sum-10000": overAMinute(10_000, sum(720)),
  "sum-100": overAMinute(100, sum(33_500)),
  "distinct-10000": overAMinute(10_000, distinct(13)),
  "distinct-100": overAMinute(100, distinct(482)),
  "ratio-10000": overAMinute(10_000, ratio(70, 70)),
  "ratio-100": overAMinute(100, ratio(74, 30)),
  "window-100": holding(100),
  "window-100000": holding(100_000),
  "thresholds-1": thresholds(1),
  "thresholds-1000": thresholds(1000),
};
