// A checkpoint is a series of lines: the processor's own state as pieces of JSON, and then each of its engines
// after a line that holds only a dash. Version 1 has the engines inside the processor's state, and no dash.
import type { HostFunctions } from "@weir/conditions";
import { joinJson, splitJson } from "@weir/events";
import { firstReleaseOptions, LIVE_OPTIONS, type RuntimeOptions } from "@weir/runtime";
import type {
  EngineReader,
  EngineWriter,
  Processor,
  ProcessorClass,
  ProcessorContext,
} from "../matching/processor.ts";
import type { EngineSettings } from "../options.ts";

const SEPARATOR = "-";

export function runtimeOptionsOf(
  engine: EngineSettings,
  functions: HostFunctions | undefined,
): RuntimeOptions {
  return { ...engine, ...LIVE_OPTIONS, functions };
}

/** The state as of this call. The lines are made as they are read, so matching can go on in between. */
export function checkpointOf(processor: Processor, engine: EngineSettings): Iterable<string> {
  const engines: EngineWriter = [];
  const own = { engine, processor: processor.save(engines) };
  return (function* () {
    yield* splitJson(own);
    for (const pieces of engines) {
      yield SEPARATOR;
      yield* pieces;
    }
  })();
}

function sectionsOf(lines: AsyncIterable<string> | Iterable<string>): EngineReader {
  const remaining = (async function* () {
    yield* lines;
  })();
  return {
    async *next() {
      for (
        let line = await remaining.next();
        !line.done && line.value !== SEPARATOR;
        line = await remaining.next()
      )
        yield line.value;
    },
  };
}

/**
 * With `writtenBy`, the version of the state, the processor gets the settings that the checkpoint was written
 * with, since the journal must do what it did at first. Without it, it gets those of the context.
 */
export async function openCheckpoint<Made extends Processor>(
  Kind: ProcessorClass<Made>,
  context: ProcessorContext,
  lines: AsyncIterable<string> | Iterable<string>,
  writtenBy?: number,
): Promise<{ processor: Made; engine: EngineSettings }> {
  const sections = sectionsOf(lines);
  const checkpoint = await joinJson(sections.next());
  const engine = checkpoint.engine as EngineSettings;
  const stored = runtimeOptionsOf(engine, context.runtime.functions);
  const runtime =
    writtenBy === undefined ? context.runtime : writtenBy === 1 ? firstReleaseOptions(stored) : stored;
  return {
    processor: await Kind.open({ ...context, runtime }, checkpoint.processor as never, sections),
    engine,
  };
}
