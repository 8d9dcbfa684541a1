/** Measures the memory of one workload in this process. */
import { createEngine } from "weir-cep";
import { heldBytes } from "./measure.mjs";
import { ResultReader } from "./throughput.mjs";
import { loadWorkload } from "./workloads/index.mjs";

/** The heap moves by some 100 kB of its own accord, so a short workload fills several engines. */
const LEAST_EVENTS = 40_000;

/** The bytes that the events add to an engine that has its rules. Events that the engine keeps count too. */
export function measureHeld(name, scale) {
  const { options, lines } = loadWorkload(name, scale);
  const texts = [...lines];
  const fill = (engine) => {
    const reader = new ResultReader();
    for (const text of texts) reader.read(engine.push(JSON.parse(text)));
  };
  const copies = Math.ceil((LEAST_EVENTS * scale) / texts.length);
  const [first, ...measured] = Array.from({ length: 1 + copies }, () => createEngine(options));
  // The first engine compiles the code, which would otherwise count.
  fill(first);
  const before = heldBytes();
  measured.forEach(fill);
  const bytes = heldBytes() - before;
  // This keeps the engines alive through the measurement.
  for (const engine of [first, ...measured]) engine.counters();
  return bytes / copies;
}
