import type { EventData } from "@weir/engine";
import { formatDuration } from "@weir/rule-schema";
import { WaitingEvents } from "@weir/runtime";
import { eventOf, timeText, wordsOf } from "./lines.ts";
import type { Plan } from "./plan.ts";
import type { DeadLetter, EngineReader, EngineWriter, Processor, ProcessorContext } from "./processor.ts";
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

type Lateness = Pick<DeadLetter, "reason" | "message" | "lateBy">;

/**
 * Matches one partition of an input topic. Its journal:
 *
 *     e TIME EVENT          an event
 *     h TIME OFFSET EVENT   an event to hold
 *     r TIME                release the events held until then
 *     a TIME                the same, and move the watermark there (only in state of version 1)
 *     i TIME                silence has taken time this far
 *     b TIME                set the watermark back
 *     p CHANGE              a change of rules
 *     q ORDER               a quarantine, which the line after it brings about
 *     u RULE                its end
 */
export class InputProcessor implements Processor {
  readonly stage: Stage;
  readonly held = new WaitingEvents<HeldEvent>();
  readonly #context: ProcessorContext;

  constructor(context: ProcessorContext, stage = new Stage(context, {})) {
    this.#context = context;
    this.stage = stage;
  }

  static async open(context: ProcessorContext, saved: SavedInput, engines: EngineReader) {
    const processor = new InputProcessor(context, await Stage.open(context, {}, saved.stage, engines));
    for (const held of saved.held) processor.#hold(held);
    return processor;
  }

  get stages(): Stage[] {
    return [this.stage];
  }

  /** Says how late the event is, if a rule missed it for that. */
  offer(event: EventData, time: number, text: string): Lateness | undefined {
    const late = this.#offer(event, time, text);
    this.#context.journal.add(`e ${timeText(time)} ${text}`);
    return late;
  }

  hold(held: HeldEvent): void {
    this.#context.journal.add(`h ${held.time} ${held.offset} ${held.text}`);
    this.#hold(held);
  }

  /** Returns whether any event was held until then. */
  releaseUntil(time: number): boolean {
    if (this.held.earliest > time) return false;
    this.#record(`r ${time}`);
    return true;
  }

  idleTo(time: number): void {
    this.releaseUntil(time);
    this.stage.idleTo(time);
    this.#context.journal.advance(`i ${time}`);
  }

  rewindTo(time: number): void {
    this.#record(`b ${time}`);
  }

  lift(rule: string): boolean {
    if (!this.stage.quarantined.has(rule)) return false;
    this.#record(`u ${rule}`);
    return true;
  }

  adopt(plan: Plan): void {
    const change = this.stage.changeTo(plan.input, plan);
    if (!change) return;
    this.stage.apply(change);
    this.#context.journal.add(`p ${JSON.stringify(change)}`);
  }

  replay(line: string): void {
    const kind = line[0];
    if (kind === "e") {
      const [time, text = ""] = wordsOf(line, 1);
      this.#offer(eventOf(text), Number(time), text);
      return;
    }
    const rest = line.slice(2);
    if (kind === "h") {
      const [time, offset, text = ""] = wordsOf(line, 2);
      this.#hold({ time: Number(time), offset: Number(offset), text });
    } else if (kind === "r") this.#release(Number(rest));
    else if (kind === "i") this.stage.idleTo(Number(rest));
    else if (kind === "a") {
      this.#release(Number(rest));
      this.stage.advanceTo(Number(rest));
    } else if (kind === "b") this.stage.rewindTo(Number(rest));
    else if (kind === "q") this.stage.warden.schedule(JSON.parse(rest));
    else if (kind === "u") this.stage.lift(rest);
    else this.stage.apply(JSON.parse(rest));
  }

  announce(): void {
    this.stage.announce();
  }

  save(engines: EngineWriter) {
    const held = this.held.inOrder().map(({ item }) => item);
    return { stage: this.stage.save(engines), held } satisfies SavedInput;
  }

  #record(line: string): void {
    this.replay(line);
    this.#context.journal.add(line);
  }

  #offer(event: EventData, time: number, text: string): Lateness | undefined {
    if (this.held.count > 0) this.#release(time);
    return this.#match(event, time, text);
  }

  #match(event: EventData, time: number, text: string): Lateness | undefined {
    const lateBy = this.stage.watermark - time;
    if (lateBy <= 0) this.stage.offer(event, time, text);
    else if (this.stage.offerLate(event, time)) {
      const message = `The event is ${formatDuration(Math.ceil(lateBy))} behind its partition's watermark.`;
      return { reason: "late", message, lateBy };
    }
    return undefined;
  }

  #hold(held: HeldEvent): void {
    this.held.add(held, held.time, held.text.length);
  }

  #release(until: number): void {
    while (this.held.earliest <= until) {
      const { time, offset, text } = this.held.shift().item;
      const late = this.#match(eventOf(text), time, text);
      if (late) this.#context.output.deadLetter({ ...late, offset, value: text });
    }
  }
}
