/** Aggregates over trailing windows, beside Esper's, and as windows and rule sets grow. */
import { attempt, costRows, heldBy, ratioRow, speedRows } from "../compare.mjs";

const AGGREGATES = { sum: "A sum", distinct: "A distinct count", ratio: "A ratio" };

export async function run({ scale }) {
  const besideEsper = Object.entries(AGGREGATES).flatMap(([name, title]) =>
    [10_000, 100].flatMap((keys) =>
      speedRows(`${title} for ${keys.toLocaleString("en")} keys`, `${name}-${keys}`, scale, { esper: 2 }),
    ),
  );
  const thresholds = "1,000 rules that differ in a threshold on one window, over one rule";
  const held = (rules) => heldBy(`thresholds-${rules}`, scale) / 1e6;
  return [
    ...besideEsper,
    ...costRows("An event with 100,000 in the window, over 100", "window-100000", "window-100", scale, 1.5),
    ...costRows(`${thresholds}: time`, "thresholds-1000", "thresholds-1", scale, 5),
    ...attempt(thresholds, () => ratioRow(`${thresholds}: memory`, held(1000), held(1), "MB", 1.5)),
  ];
}
