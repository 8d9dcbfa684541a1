import type { EventData } from "@weir/engine";
import { formatDuration } from "@weir/rule-schema";
import { eventOf, wordsOf } from "./lines.ts";
import type { Plan } from "./plan.ts";
import type { DeadLetter, Processor, ProcessorContext } from "./processor.ts";
import { type SavedStage, Stage } from "./stage.ts";

/** An event dated ahead of the clock, which waits for its time. */
interface HeldEvent {
  time: number;
  offset: number;
  text: string;
}

export interface SavedInput {
  stage: SavedStage;
  held: HeldEvent[];
}

/**
 * Matches one partition of the input. Its journal:
 *
 *     e TIME EVENT          an event
 *     h TIME OFFSET EVENT   an event to hold
 *     r TIME                release the events held until then
 *     a TIME                the same, and advance to then
 *     p CHANGE              a change of rules
 */
export class InputProcessor implements Processor {
  readonly stage: Stage;
  readonly #context: ProcessorContext;
  /** In order of time, then of arrival. */
  readonly #held: HeldEvent[];

  constructor(context: ProcessorContext, saved?: SavedInput) {
    this.#context = context;
    this.stage = new Stage(context, context.engine, saved?.stage);
    this.#held = saved?.held ?? [];
  }

  get watermark(): number {
    return this.stage.watermark;
  }

  get partialMatches(): number {
    return this.stage.partialMatches;
  }

  get heldCount(): number {
    return this.#held.length;
  }

  /** Says why an event of that time is late, if it is. */
  lateness(time: number): Pick<DeadLetter, "reason" | "message"> | undefined {
    if (time >= this.watermark) return undefined;
    const behind = formatDuration(Math.ceil(this.watermark - time));
    return { reason: "late", message: `The event is ${behind} behind its partition's watermark.` };
  }

  offer(event: EventData, time: number, text: string): void {
    this.#context.journal.add(`e ${time} ${text}`);
    this.#offer(event, time, text);
  }

  hold(held: HeldEvent): void {
    this.#context.journal.add(`h ${held.time} ${held.offset} ${held.text}`);
    this.#hold(held);
  }

  /** Returns whether any event was held until then. */
  releaseUntil(time: number): boolean {
    if (this.#heldUntil(time) === 0) return false;
    this.#context.journal.add(`r ${time}`);
    this.#release(time);
    return true;
  }

  advanceTo(time: number): void {
    this.#context.journal.advance(`a ${time}`);
    this.#advance(time);
  }

  adopt({ input, draining }: Plan): void {
    const change = this.stage.changeTo(input, draining);
    if (!change) return;
    this.stage.apply(change);
    this.#context.journal.add(`p ${JSON.stringify(change)}`);
  }

  replay(line: string): void {
    if (line[0] === "e") {
      const [time, text = ""] = wordsOf(line, 1);
      this.#offer(eventOf(text), Number(time), text);
    } else if (line[0] === "h") {
      const [time, offset, text = ""] = wordsOf(line, 2);
      this.#hold({ time: Number(time), offset: Number(offset), text });
    } else if (line[0] === "r") this.#release(Number(line.slice(2)));
    else if (line[0] === "a") this.#advance(Number(line.slice(2)));
    else this.stage.apply(JSON.parse(line.slice(2)));
  }

  announce(): void {
    this.stage.announce();
  }

  save() {
    return { stage: this.stage.save(), held: [...this.#held] } satisfies SavedInput;
  }

  #offer(event: EventData, time: number, text: string): void {
    if (this.#held.length > 0) this.#release(time);
    this.stage.offer(event, time, text);
  }

  #advance(time: number): void {
    this.#release(time);
    this.stage.advanceTo(time);
  }

  #hold(held: HeldEvent): void {
    this.#held.splice(this.#heldUntil(held.time), 0, held);
  }

  #release(until: number): void {
    for (const { time, offset, text } of this.#held.splice(0, this.#heldUntil(until))) {
      const late = this.lateness(time);
      if (late) this.#context.output.deadLetter({ ...late, offset, value: text });
      else this.stage.offer(eventOf(text), time, text);
    }
  }

  /** How many held events are due by `time`. */
  #heldUntil(time: number): number {
    let low = 0;
    for (let high = this.#held.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if ((this.#held[middle] as HeldEvent).time <= time) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
