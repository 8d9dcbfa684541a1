import type { EngineOptions } from "@weir/engine";
import type { EventRecord, ReadError, ReadEvent } from "@weir/events";
import { EXIT_FAILED, UsageError } from "../failure.ts";
import type { InputFlags } from "../flags/input.ts";
import { engineOptionsFrom, type TimeFlags } from "../flags/time.ts";

interface EventSink {
  push(event: unknown, origin: ReadEvent): void;
  pushError(error: ReadError): void;
}

/** The engine's options as `weir run` sets them, so that a replay sees the same events. */
export function replayOptions(flags: InputFlags & TimeFlags): Omit<EngineOptions, "rules"> {
  return { ...engineOptionsFrom(flags), matchLateEvents: true };
}

/** Hands over every record. A line that gave no event makes the command exit with 1, after its report. */
export async function replayEvents(batches: AsyncIterable<EventRecord[]>, sink: EventSink): Promise<void> {
  for await (const batch of batches) {
    for (const record of batch) {
      if (record.type === "event") sink.push(record.event, record);
      else {
        sink.pushError(record);
        process.exitCode = EXIT_FAILED;
      }
    }
  }
}

/** Stops a command that would wait at the keyboard for events, or read rules and events from one stream. */
export function insistOnEvents({ events }: InputFlags, patterns: readonly string[]): void {
  if (events === undefined && process.stdin.isTTY)
    throw new UsageError("Give the events with --events FILE, or pipe them in.");
  if (patterns.includes("-") && (events ?? ["-"]).includes("-")) {
    throw new UsageError("Standard input can hold the rules or the events, not both.");
  }
}
