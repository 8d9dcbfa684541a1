import type { Entry, EventsEntry } from "./entries.ts";
import { BatchOutcome, type Matcher, type Sink } from "./matcher.ts";

/** Applies a logged entry again. Yields wherever the work may pause. */
export function* replay(entry: Entry, matcher: Matcher, sink: Sink): Generator<void> {
  if (entry.kind === "events") yield* replayEvents(entry, matcher, sink);
  else if (entry.kind === "progress") yield* matcher.repeat(entry, sink);
  else if (entry.kind === "tick") matcher.repeatFirstReleaseTick(entry.time, entry.advance, sink);
  else matcher.apply(entry);
}

function* replayEvents(entry: EventsEntry, matcher: Matcher, sink: Sink): Generator<void> {
  const outcome = new BatchOutcome();
  for (const { before, entry: interruption } of entry.interruptions ?? []) {
    while (!matcher.applyEvents(entry, outcome, sink, before)) yield;
    yield* replay(interruption, matcher, sink);
  }
  while (!matcher.applyEvents(entry, outcome, sink)) yield;
  matcher.finishEvents(entry, outcome);
}
