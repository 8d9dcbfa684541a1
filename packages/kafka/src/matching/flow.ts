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
  early: [time: number, text: string][];
  incompleteUntil: number | null;
}

const isOpen = ({ state }: Source): boolean => state === "open";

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
  /** What has come while some source does not feed the flow. */
  readonly #early: SavedFlow["early"];
  #isComplete: boolean;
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
    this.#isComplete = this.#sources.every(isOpen);
    this.#early = saved?.early ?? [];
  }

  get isFed(): boolean {
    return this.#sources.some(isOpen);
  }

  get watermarks(): number[] {
    return this.#sources.map(({ watermark }) => watermark);
  }

  open(source: number, missedUntil: number): void {
    this.#incompleteUntil = Math.max(this.#incompleteUntil, missedUntil);
    if (this.#sources[source]?.state !== "unheard") {
      this.#incompleteUntil = Math.max(this.#incompleteUntil, this.stage.newest, this.stage.watermark);
      this.stage.restart();
    }
    this.#setSource(source, { state: "open", watermark: -Infinity });
    if (this.#isComplete) for (const [time, text] of this.#early.splice(0)) this.offer(time, text);
  }

  close(source: number): void {
    this.#setSource(source, { ...(this.#sources[source] as Source), state: "closed" });
  }

  offer(time: number, text: string): void {
    if (!this.#isComplete) this.#early.push([time, text]);
    else if (time > this.#incompleteUntil) this.stage.offer(eventOf(text), time, text);
  }

  advance(source: number, watermark: number): void {
    const known = this.#sources[source] as Source;
    known.watermark = Math.max(known.watermark, watermark);
    if (this.#isComplete) this.stage.advanceTo(Math.min(...this.watermarks) - this.#tieMargin);
  }

  save(): SavedFlow {
    const sources = this.#sources.map((source) => ({ ...source }));
    return {
      stage: this.stage.save(),
      sources,
      early: [...this.#early],
      incompleteUntil: this.#incompleteUntil,
    };
  }

  #setSource(partition: number, source: Source): void {
    this.#sources[partition] = source;
    this.#isComplete = this.#sources.every(isOpen);
  }
}
