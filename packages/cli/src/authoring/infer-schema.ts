import { counted, SchemaInference } from "@weir/authoring";
import { terminalSafe } from "@weir/events";
import { EXIT_FAILED } from "../failure.ts";
import type { InputFlags } from "../flags/input.ts";
import { openEvents } from "../run/open-input.ts";
import { printJson } from "./output.ts";

export interface InferFlags extends InputFlags {
  infer?: string[];
  sample?: number;
  enums: boolean;
}

export async function inferSchema(flags: InferFlags): Promise<void> {
  const inference = new SchemaInference();
  const most = flags.sample ?? Infinity;
  let broken = 0;
  // A field's type does not depend on the time, so none is read and none can be wrong.
  const batches = openEvents({ ...flags, sort: false, processingTime: true }, { files: flags.infer });
  reading: for await (const batch of batches) {
    for (const record of batch) {
      if (record.type === "event") inference.add(record.event);
      else if (broken++ === 0) process.stderr.write(`weir: ${terminalSafe(record.message)}\n`);
      if (inference.events >= most) break reading;
    }
  }
  if (inference.events === 0) throw new Error("There is no event to infer a schema from.");

  printJson(inference.schema({ enums: flags.enums }));
  const skipped = broken > 0 ? `, without ${counted(broken, "broken line")}` : "";
  process.stderr.write(
    `Inferred from ${counted(inference.events, "event")}${skipped}. Check each "required" and "enum".\n`,
  );
  if (broken > 0) process.exitCode = EXIT_FAILED;
}
