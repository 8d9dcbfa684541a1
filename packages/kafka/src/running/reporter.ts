import type { TopicPartition } from "../client/client.ts";
import type { LogEntry } from "../options.ts";

const REPEAT_AFTER_MS = 10_000;
/** Retries that end sooner are part of normal running. */
const NOTEWORTHY_FAILURE_MS = 2000;

/** Logs what may happen thousands of times a second. */
export class Reporter {
  readonly #log: (entry: LogEntry) => void;
  readonly #lastAt = new Map<string, number>();

  constructor(log: (entry: LogEntry) => void) {
    this.#log = log;
  }

  /** At most one warning of a kind every ten seconds. */
  warn(kind: string, message: string, place?: TopicPartition): void {
    if (performance.now() - (this.#lastAt.get(kind) ?? -Infinity) < REPEAT_AFTER_MS) return;
    this.#lastAt.set(kind, performance.now());
    this.#log({ level: "warn", message, ...place });
  }

  readonly onRetry = (error: Error, failingForMs: number): void => {
    if (failingForMs < NOTEWORTHY_FAILURE_MS) return;
    this.warn(
      "retry",
      `Kafka has failed for ${Math.round(failingForMs / 1000)} s; retrying. ${error.message}`,
    );
  };
}
