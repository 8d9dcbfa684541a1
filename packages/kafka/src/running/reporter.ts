import { InputReport } from "@weir/runtime";
import type { TopicPartition } from "../client/client.ts";
import { DamagedBatchError } from "../client/record-batches.ts";
import type { LogEntry } from "../options.ts";
import type { Mail } from "./outbox.ts";

const REPEAT_AFTER_MS = 10_000;
/** Retries that end sooner are part of normal running. */
const NOTEWORTHY_FAILURE_MS = 2000;

/** Logs what may happen thousands of times a second. */
export class Reporter {
  readonly #log: (entry: LogEntry) => void;
  readonly #lastAt = new Map<string, number>();
  readonly #input = new InputReport({ resetAdvice: "Restart the workers with --reset-watermark." });

  constructor(log: (entry: LogEntry) => void) {
    this.#log = log;
  }

  /** At most one warning of a kind in each period. */
  warn(kind: string, message: string, place?: TopicPartition, period = REPEAT_AFTER_MS): void {
    if (performance.now() - (this.#lastAt.get(kind) ?? -Infinity) < period) return;
    this.#lastAt.set(kind, performance.now());
    this.#log({ level: "warn", message, ...place });
  }

  readonly onRetry = (error: Error, failingForMs: number): void => {
    if (error instanceof DamagedBatchError) this.warn("damaged", error.message);
    else if (failingForMs >= NOTEWORTHY_FAILURE_MS) {
      this.warn(
        "retry",
        `Kafka has failed for ${Math.round(failingForMs / 1000)} s; retrying. ${error.message}`,
      );
    }
  };

  /** Shows an example of each kind, and counts them for the summary. */
  deadLetters(letters: Mail["deadLetters"], topic: string, place: TopicPartition): void {
    for (const { reason, message, offset, lateBy } of letters) {
      const what = offset === undefined ? "A record" : `Offset ${offset}`;
      this.warn(reason, `${what} went to "${topic}" as ${reason}: ${message}`, place);
      if (lateBy !== undefined) this.#input.late(lateBy);
      else if (offset !== undefined && reason !== "records-lost") this.#input.rejected(reason);
    }
  }

  /** Sums up the events that rules missed, when that is due. */
  summarise(highestWatermark: number): void {
    for (const { level, message } of this.#input.due(Date.now(), highestWatermark))
      this.#log({ level, message });
  }
}
