import { type Log, reasonOf } from "../log.ts";
import type { Matcher } from "../matching/matcher.ts";
import { checkpointLines } from "../matching/saved-state.ts";
import type { Metrics } from "../metrics.ts";
import { writeCheckpoint } from "../state/checkpoints.ts";
import type { Ledger } from "../state/ledger.ts";

/** The log grows to this size, or to the last checkpoint's if that is more, which bounds a restart's replay. */
export const LOG_BYTES = 64 * 2 ** 20;
const RETRY_MS = 5000;

interface Parts {
  ledger: Ledger;
  matcher: Matcher;
  metrics: Metrics;
  log: Log;
  interval: number;
}

/** Decides when to write a checkpoint. Matching goes on between its pieces. */
export class Checkpointer {
  logBytes: number;
  readonly #parts: Parts;
  #lastSize = 0;
  #lastDone = performance.now();
  #notBefore = 0;
  #writing: Promise<void> | undefined;

  constructor(parts: Parts, logBytes: number) {
    this.#parts = parts;
    this.logBytes = logBytes;
  }

  get isDue(): boolean {
    const now = performance.now();
    if (this.#writing || this.logBytes === 0 || now < this.#notBefore) return false;
    return (
      this.logBytes >= Math.max(LOG_BYTES, this.#lastSize) || now - this.#lastDone >= this.#parts.interval
    );
  }

  /** Waits for a checkpoint under way. With `last`, writes one more if the log is not empty. */
  async finish(last: boolean): Promise<void> {
    await this.#writing;
    if (last && this.logBytes > 0) this.start();
    await this.#writing;
  }

  /** To be called while the matcher holds exactly what the log does. */
  start(): void {
    this.#writing = this.#write()
      .catch((error) => {
        this.#notBefore = performance.now() + RETRY_MS;
        this.#parts.log("error", `A checkpoint failed. The log still holds everything. ${reasonOf(error)}`);
      })
      .finally(() => {
        this.#writing = undefined;
      });
  }

  async #write(): Promise<void> {
    const { ledger, matcher, metrics, log } = this.#parts;
    const covered = this.logBytes;
    const started = performance.now();
    const { state, pieces } = matcher.save();
    const pause = performance.now() - started;
    this.#lastSize = await writeCheckpoint(ledger, checkpointLines(state, pieces), ledger.row.last_commit);
    this.#lastDone = performance.now();
    this.logBytes -= covered;
    metrics.checkpointPause.set(pause / 1000);
    const milliseconds = Math.round(this.#lastDone - started);
    log("debug", "Wrote a checkpoint.", { size: this.#lastSize, pause: Math.round(pause), milliseconds });
  }
}
