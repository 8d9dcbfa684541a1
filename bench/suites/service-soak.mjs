/** Memory and disk of the service over ten million events, with a retention that is reached early. */
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { eventLines } from "../events.mjs";
import { scaled } from "../measure.mjs";
import { RULES } from "../patterns.mjs";
import { BATCH, bodiesOf, metric, sendAll, withService } from "../service/load.mjs";

const SAMPLES = 100;
const MB = 2 ** 20;

const bytesIn = (folder) =>
  readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);

export function run({ scale }) {
  const perSample = scaled(100, scale) * BATCH;
  const bodies = bodiesOf(eventLines(SAMPLES * perSample));
  return withService(["--retention-size", "8MB"], async (service) => {
    await service.putRule(RULES.sequence);
    const samples = [];
    while (samples.length < SAMPLES) {
      await sendAll(
        service.url,
        Array.from({ length: perSample / BATCH }, () => bodies.next().value),
        1,
      );
      samples.push({
        Memory: await metric(service, "process_resident_memory_bytes"),
        Disk: bytesIn(service.cwd),
      });
    }
    const { events, matches } = (await service.get("/v1/status")).body.totals;
    return ["Memory", "Disk"].flatMap((name) => {
      const peak = (part) => Math.max(...part.map((sample) => sample[name]));
      const [early, all] = [peak(samples.slice(0, 0.3 * SAMPLES)), peak(samples)];
      return [
        {
          measure: `${name} of the service, peak`,
          value: all / MB,
          unit: "MB",
          detail: `${events} events, ${matches} matches`,
        },
        {
          measure: `${name}, over the peak in the first 30% of the events`,
          value: all / early,
          unit: "×",
          atMost: 1.2,
        },
      ];
    });
  });
}
