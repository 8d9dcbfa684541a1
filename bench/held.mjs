/** Measures the memory of one workload in this process. */
import { createEngine } from "weir-cep";
import { heldBytes } from "./measure.mjs";
import { ResultReader } from "./throughput.mjs";
import { loadWorkload } from "./workloads/index.mjs";

/** The bytes that the events add to an engine that has its rules. Events that the engine keeps count too. */
export function measureHeld(name, scale) {
  const { options, lines } = loadWorkload(name, scale);
  const texts = [...lines];
  const filled = (engine) => {
    const reader = new ResultReader();
    for (const text of texts) reader.read(engine.push(JSON.parse(text)));
    return engine;
  };
  // The first pass compiles the code, which would otherwise count. Both engines stay alive to the end.
  const engines = [filled(createEngine(options)), createEngine(options)];
  const before = heldBytes();
  filled(engines[1]);
  const bytes = heldBytes() - before;
  for (const engine of engines) engine.counters();
  return bytes;
}
