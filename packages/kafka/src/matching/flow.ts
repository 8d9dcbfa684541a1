import { eventOf, storedTime } from "./lines.ts";
import { laneNames } from "./plan.ts";
import type { EngineReader, EngineWriter, ProcessorContext } from "./processor.ts";
import { type SavedStage, Stage, type StageOptions } from "./stage.ts";

interface Source<Time = number> {
  state: "unheard" | "open" | "closed";
  watermark: Time;
  /** How far the source's silence has taken its time. It holds until the source has events again. */
  idle: Time;
}

export interface SavedFlow {
  stage: SavedStage;
  /** By name. Version 1 has an array, whose indexes are the names. */
  sources: Record<string, Source<number | null>>;
  expected?: readonly string[];
  early: [time: number, text: string][];
  incompleteUntil: number | null;
}

/** The sources bound the buffer, by waiting for the slowest of them. */
const optionsOf = ({ runtime }: ProcessorContext, flow: string): StageOptions => ({
  flow,
  lateness: Infinity,
  limits: { ...runtime.limits, bufferedEvents: Number.MAX_SAFE_INTEGER },
});

const timeOf = ({ watermark, idle }: Source): number => Math.max(watermark, idle);

/**
 * One flow as it arrives in one lane, from every source partition. Its time is the lowest of theirs.
 * Sources learn of a new rule at different moments, and matching on a part of the stream would report
 * false absences, so matching begins after the last event that any source kept to itself.
 */
export class Flow {
  readonly stage: Stage;
  /** A topic that the group no longer reads stays here, in case it comes back. */
  readonly #sources = new Map<string, Source>();
  /** The sources that the flow waits for. */
  #expected = new Map<string, Source>();
  /** Events at the watermark must wait for their equals from other sources, if a tie-breaker orders them. */
  readonly #tieMargin: number;
  /** What has come while some source does not feed the flow. */
  readonly #early: SavedFlow["early"];
  #isComplete = false;
  #incompleteUntil: number;
  /** How far silence has taken this flow, if the flows that leave it have not been told yet. */
  #idleNews: number | undefined;

  constructor(
    context: ProcessorContext,
    id: string,
    saved?: SavedFlow,
    stage = new Stage(context, optionsOf(context, id)),
  ) {
    this.stage = stage;
    this.#tieMargin = context.runtime.tieBreaker === undefined ? 0 : 1;
    this.#incompleteUntil = storedTime(saved?.incompleteUntil);
    for (const [name, { state, watermark, idle }] of Object.entries(saved?.sources ?? {})) {
      this.#sources.set(name, { state, watermark: storedTime(watermark), idle: storedTime(idle) });
    }
    this.#early = saved?.early ?? [];
    this.expect(saved?.expected ?? laneNames(context.lanes));
  }

  static async open(
    context: ProcessorContext,
    id: string,
    saved: SavedFlow,
    engines: EngineReader,
  ): Promise<Flow> {
    return new Flow(
      context,
      id,
      saved,
      await Stage.open(context, optionsOf(context, id), saved.stage, engines),
    );
  }

  get isFed(): boolean {
    return [...this.#sources.values()].some(({ state }) => state === "open");
  }

  get expected(): string[] {
    return [...this.#expected.keys()];
  }

  /** The source that holds the flow's time back. */
  get slowest(): { name: string; time: number } {
    let slowest = { name: "", time: Infinity };
    for (const [name, source] of this.#expected) {
      if (timeOf(source) < slowest.time) slowest = { name, time: timeOf(source) };
    }
    return slowest;
  }

  /** The furthest that events have taken any source. */
  get leader(): number {
    return this.#watermarks().reduce((a, b) => Math.max(a, b));
  }

  /** The time that every source must reach for the flow's next deadline or waiting event. */
  get awaited(): number {
    return this.#isComplete ? this.stage.nextDeadline + this.#tieMargin : Infinity;
  }

  expect(names: readonly string[]): void {
    this.#expected = new Map(names.map((name) => [name, this.#source(name)]));
    this.#checkComplete();
  }

  open(name: string, missedUntil: number): void {
    const source = this.#source(name);
    this.#incompleteUntil = Math.max(this.#incompleteUntil, missedUntil);
    if (source.state !== "unheard") {
      this.#incompleteUntil = Math.max(this.#incompleteUntil, this.stage.newest, this.stage.watermark);
      this.stage.restart();
    }
    Object.assign(source, { state: "open", watermark: -Infinity, idle: -Infinity });
    this.#checkComplete();
  }

  close(name: string): void {
    this.#source(name).state = "closed";
    this.#checkComplete();
  }

  offer(time: number, text: string): void {
    if (!this.#isComplete) this.#early.push([time, text]);
    else if (time > this.#incompleteUntil) this.stage.offer(eventOf(text), time, text);
  }

  advance(name: string, watermark: number): void {
    const source = this.#source(name);
    source.watermark = Math.max(source.watermark, watermark);
    source.idle = -Infinity;
    const lowest = this.#watermarks().reduce((a, b) => Math.min(a, b));
    if (this.#isComplete) this.stage.advanceTo(lowest - this.#tieMargin);
  }

  /**
   * Only a fresh word of silence releases events. When a sender's batch wakes several sources, the first to be
   * heard would otherwise be matched alone, on the strength of what the others said before it.
   */
  idle(name: string, time: number): void {
    const source = this.#source(name);
    source.idle = Math.max(source.idle, time);
    const reached = this.slowest.time - this.#tieMargin;
    if (!this.#isComplete || reached <= this.stage.watermark) return;
    this.stage.idleTo(reached);
    this.#idleNews = reached;
  }

  rewind(name: string, time: number): void {
    const source = this.#source(name);
    source.watermark = Math.min(source.watermark, time);
    source.idle = -Infinity;
    this.#incompleteUntil = Math.min(this.#incompleteUntil, time);
    if (this.stage.time > time) this.stage.rewindTo(time);
  }

  announce(): void {
    if (this.#idleNews === undefined) this.stage.announce();
    else this.stage.announceIdle(this.#idleNews);
    this.#idleNews = undefined;
  }

  save(engines: EngineWriter): SavedFlow {
    return {
      stage: this.stage.save(engines),
      sources: Object.fromEntries([...this.#sources].map(([name, source]) => [name, { ...source }])),
      expected: this.expected,
      early: [...this.#early],
      incompleteUntil: this.#incompleteUntil,
    };
  }

  #watermarks(): number[] {
    return Array.from(this.#expected.values(), ({ watermark }) => watermark);
  }

  #source(name: string): Source {
    const source = this.#sources.get(name) ?? { state: "unheard", watermark: -Infinity, idle: -Infinity };
    this.#sources.set(name, source);
    return source;
  }

  #checkComplete(): void {
    this.#isComplete = [...this.#expected.values()].every(({ state }) => state === "open");
    if (this.#isComplete) for (const [time, text] of this.#early.splice(0)) this.offer(time, text);
  }
}
