/** Reading CSV into typed, timed events, beside csv-parse and beside a bare split of each line. */
import { parse } from "csv-parse";
import { readEvents } from "weir-cep/events";
import { parsedEvents } from "../events.mjs";
import { median, scaled } from "../measure.mjs";

const CHUNK = 64 * 1024;

function* chunksOf(bytes) {
  for (let at = 0; at < bytes.length; at += CHUNK) yield bytes.subarray(at, at + CHUNK);
}

const READERS = {
  async weir(bytes) {
    let count = 0;
    for await (const batch of readEvents(chunksOf(bytes)))
      count += batch.filter(({ time }) => time > 0).length;
    return count;
  },
  /** Its quickest use: arrays of text, handed to a callback. */
  library(bytes) {
    let count = -1;
    const parser = parse({ on_record: () => void count++ });
    for (const chunk of chunksOf(bytes)) parser.write(chunk);
    return new Promise((resolve) => parser.end(() => resolve(count)));
  },
  /** A floor for any parser: it knows no quotes, and checks and converts nothing. */
  split(bytes) {
    let count = -1;
    let rest = "";
    for (const chunk of chunksOf(bytes)) {
      const lines = (rest + chunk.toString()).split("\n");
      rest = lines.pop();
      for (const line of lines) if (line.split(",").length > 1) count++;
    }
    return count;
  },
};

export async function run({ scale }) {
  const events = parsedEvents(scaled(400_000, scale));
  const table = [Object.keys(events[0]), ...events.map(Object.values)];
  const rows = [];
  for (const [form, quote] of [
    ["CSV", ""],
    ["CSV with every cell quoted", '"'],
  ]) {
    const bytes = Buffer.from(
      table.map((cells) => `${cells.map((cell) => quote + cell + quote).join(",")}\n`).join(""),
    );
    const seconds = { weir: [], library: [], split: [] };
    for (let round = 0; round < 3; round++) {
      for (const [name, read] of Object.entries(READERS)) {
        const start = performance.now();
        const count = await read(bytes);
        seconds[name].push((performance.now() - start) / 1000);
        if (count !== events.length) throw new Error(`${name} read ${count} of ${events.length} rows.`);
      }
    }
    const speed = (name) => events.length / median(seconds[name]);
    const share = (name) => ({ value: (100 * speed("weir")) / speed(name), unit: "%" });
    rows.push(
      { measure: `${form} to typed events`, value: speed("weir"), unit: "events/s" },
      { measure: `${form}, over csv-parse alone`, ...share("library"), atLeast: 50 },
      { measure: `${form}, over only splitting lines at commas`, ...share("split") },
    );
  }
  return rows;
}
