import { eventOf, storedTime } from "./lines.ts";
import type { ProcessorContext } from "./processor.ts";
import { type SavedStage, Stage } from "./stage.ts";

interface Source<Time = number> {
  state: "unheard" | "open" | "closed";
  watermark: Time;
}

export interface SavedFlow {
  stage: SavedStage;
  sources: Source<number | null>[];
  incompleteUntil: number | null;
}

/**
 * One flow as it arrives in one partition, from every source partition. Its time is the lowest of theirs.
 * Sources learn of a new rule at different moments, and matching on a part of the stream would report
 * false absences, so matching begins after the last event that any source kept to itself.
 */
export class Flow {
  readonly stage: Stage;
  readonly #sources: Source[];
  /** Events at the watermark must wait for their equals from other sources, if a tie-breaker orders them. */
  readonly #tieMargin: number;
  #incompleteUntil: number;

  constructor(context: ProcessorContext, saved?: SavedFlow) {
    // The sources bound the buffer, by waiting for the slowest of them.
    const limits = { ...context.engine.limits, bufferedEvents: Number.MAX_SAFE_INTEGER };
    this.stage = new Stage(context, { ...context.engine, lateness: Infinity, limits }, saved?.stage);
    this.#tieMargin = context.engine.tieBreaker === undefined ? 0 : 1;
    this.#incompleteUntil = storedTime(saved?.incompleteUntil ?? null);
    this.#sources = Array.from({ length: context.partitions }, (_, partition) => {
      const { state = "unheard", watermark = null } = saved?.sources[partition] ?? {};
      return { state, watermark: storedTime(watermark) };
    });
  }

  get isFed(): boolean {
    return this.#sources.some(({ state }) => state === "open");
  }

  get watermarks(): number[] {
    return this.#sources.map(({ watermark }) => watermark);
  }

  open(source: number, missedUntil: number): void {
    if (missedUntil > -Infinity || this.#sources[source]?.state !== "unheard") {
      const { newest, watermark } = this.stage;
      this.#incompleteUntil = Math.max(this.#incompleteUntil, missedUntil, newest, watermark);
      this.stage.restart();
    }
    this.#sources[source] = { state: "open", watermark: -Infinity };
  }

  close(source: number): void {
    (this.#sources[source] as Source).state = "closed";
  }

  offer(time: number, text: string): void {
    if (time > this.#incompleteUntil) this.stage.offer(eventOf(text), time, text);
  }

  advance(source: number, watermark: number): void {
    const known = this.#sources[source] as Source;
    known.watermark = Math.max(known.watermark, watermark);
    this.stage.advanceTo(Math.min(...this.watermarks) - this.#tieMargin);
  }

  save(): SavedFlow {
    const sources = this.#sources.map((source) => ({ ...source }));
    return { stage: this.stage.save(), sources, incompleteUntil: this.#incompleteUntil };
  }
}
