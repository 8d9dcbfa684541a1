/** Speed with 1,000 keyed rules in one engine. */
import { formatNumber } from "../runner/table.mjs";
import { measureWeir } from "../throughput.mjs";

const MEASURES = {
  "three-steps-1": "One keyed three-step rule",
  "three-steps-1000": "1,000 of them that differ in one equality",
  varied: "1,000 varied keyed rules: equalities, ranges, lists, `or` and text operators",
};

export async function run({ scale }) {
  return Object.entries(MEASURES).map(([name, measure]) => {
    const { speed, matches } = measureWeir(name, scale);
    return { measure, value: speed, unit: "events/s", detail: `${formatNumber(matches)} matches` };
  });
}
