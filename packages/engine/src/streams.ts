/** An engine as a stage of a pipeline. Each takes the next event only once the results so far have been read. */
import type { Engine } from "./contract.ts";
import type { Result } from "./results.ts";

export interface StreamOptions {
  /** Leaves partial matches waiting when the events run out, instead of ending the input. */
  keepOpen?: boolean;
}

export async function* resultsOf(
  engine: Engine<unknown>,
  events: Iterable<unknown> | AsyncIterable<unknown>,
  { keepOpen }: StreamOptions = {},
): AsyncGenerator<Result<unknown>, void> {
  for await (const event of events) for (const result of engine.push(event)) yield result;
  if (!keepOpen) yield* engine.end();
}

export function transformStreamOf(
  engine: Engine<unknown>,
  { keepOpen }: StreamOptions = {},
): TransformStream<unknown, Result<unknown>> {
  return new TransformStream({
    transform(event, controller) {
      for (const result of engine.push(event)) controller.enqueue(result);
    },
    flush(controller) {
      if (!keepOpen) for (const result of engine.end()) controller.enqueue(result);
    },
  });
}
