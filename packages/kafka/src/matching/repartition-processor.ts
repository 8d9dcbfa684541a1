import { Flow, type SavedFlow } from "./flow.ts";
import { wordsOf } from "./lines.ts";
import type { Plan } from "./plan.ts";
import type { EngineReader, EngineWriter, Processor, ProcessorContext } from "./processor.ts";

/** A lane's word that it waits for a time. Each is an object of its own, so that a source answers it once. */
export interface Wish {
  readonly time: number;
}

export interface SavedRepartition {
  flows: [string, SavedFlow][];
  wishes?: [lane: string, Wish][];
}

export const BUNDLE_VERSION = 2;

/** The first line of each record of the repartition topic. */
export const bundleHeader = (source: string): string => `s ${BUNDLE_VERSION} ${source}`;

/**
 * Matches one lane, that is one partition of the repartition topic, with an engine for each flow. The lines
 * of its records, which are its journal too:
 *
 *     s VERSION SOURCE   the source of the lines that follow
 *     o FLOW TIME        the source now feeds the flow, which has missed its events until then
 *     e FLOW TIME EVENT  an event
 *     w FLOW TIME        the source's watermark
 *     i FLOW TIME        the source is silent, and its time has come this far
 *     b FLOW TIME        the source's watermark was set back
 *     c FLOW             the source has stopped feeding the flow
 *     d TIME             the source, a lane, waits for that time
 *
 * And in the journal only:
 *
 *     p FLOW CHANGE      a change of rules
 *     m FLOW SOURCES     the sources that the flow waits for
 *     q FLOW ORDER       a quarantine, which the lines after it bring about
 *     u FLOW RULE        its end
 */
export class RepartitionProcessor implements Processor {
  readonly #context: ProcessorContext;
  readonly #flows = new Map<string, Flow>();
  readonly #wishes = new Map<string, Wish>();
  #source = "";
  /** Counts the events and watermarks since this object was made. */
  traffic = 0;

  constructor(context: ProcessorContext) {
    this.#context = context;
  }

  static async open(context: ProcessorContext, saved: SavedRepartition, engines: EngineReader) {
    const processor = new RepartitionProcessor(context);
    for (const [id, flow] of saved.flows)
      processor.#flows.set(id, await Flow.open(context, id, flow, engines));
    for (const [lane, wish] of saved.wishes ?? []) processor.#wishes.set(lane, wish);
    return processor;
  }

  get stages() {
    return Array.from(this.#flows.values(), ({ stage }) => stage).filter(({ isEmpty }) => !isEmpty);
  }

  /** What each lane last waited for. */
  get wishes(): Iterable<Wish> {
    return this.#wishes.values();
  }

  /** The next time that this lane waits for, or `Infinity`. */
  get awaited(): number {
    return Math.min(...Array.from(this.#flows.values(), ({ awaited }) => awaited));
  }

  /** Undefined for a flow that is not known here yet. */
  flow(id: string): Pick<Flow, "slowest" | "leader"> | undefined {
    return this.#flows.get(id);
  }

  receive(bundle: string): void {
    for (const line of bundle.split("\n")) this.replay(line);
    this.#context.journal.add(bundle);
  }

  adopt(plan: Plan): void {
    for (const id of new Set([...this.#flows.keys(), ...plan.flows.keys()])) {
      const flow = this.#flow(id);
      const wanted = plan.flows.get(id);
      const change = flow.stage.changeTo(wanted ?? { rules: [], outlets: [] }, plan);
      if (change) this.#record(`p ${id} ${JSON.stringify(change)}`);
      const sources = JSON.stringify(wanted?.sources);
      if (wanted && sources !== JSON.stringify(flow.expected)) this.#record(`m ${id} ${sources}`);
    }
  }

  lift(rule: string): boolean {
    const holding = [...this.#flows].filter(([, { stage }]) => stage.quarantined.has(rule));
    for (const [id] of holding) this.#record(`u ${id} ${rule}`);
    return holding.length > 0;
  }

  replay(line: string): void {
    const kind = line[0];
    if (kind === "e" || kind === "w") this.traffic++;
    if (kind === "e") {
      const [id = "", time, text = ""] = wordsOf(line, 2);
      this.#flow(id).offer(Number(time), text);
      return;
    }
    const [id = "", rest = ""] = wordsOf(line, kind === "c" || kind === "d" ? 0 : 1);
    if (kind === "s") this.#source = rest;
    else if (kind === "d") this.#wishes.set(this.#source, { time: Number(id) });
    else if (kind === "w") this.#flow(id).advance(this.#source, Number(rest));
    else if (kind === "i") this.#flow(id).idle(this.#source, Number(rest));
    else if (kind === "b") this.#flow(id).rewind(this.#source, Number(rest));
    else if (kind === "o") this.#flow(id).open(this.#source, Number(rest));
    else if (kind === "m") this.#flow(id).expect(JSON.parse(rest));
    else if (kind === "q") this.#flow(id).stage.warden.schedule(JSON.parse(rest));
    else if (kind === "u") this.#flow(id).stage.lift(rest);
    else {
      const flow = this.#flow(id);
      if (kind === "c") flow.close(this.#source);
      else flow.stage.apply(JSON.parse(rest));
      if (!flow.isFed && flow.stage.isEmpty) this.#drop(id, flow);
    }
  }

  announce(): void {
    for (const flow of this.#flows.values()) flow.announce();
  }

  save(engines: EngineWriter) {
    const flows = [...this.#flows].map(([id, flow]): [string, SavedFlow] => [id, flow.save(engines)]);
    return { flows, wishes: [...this.#wishes] } satisfies SavedRepartition;
  }

  #record(line: string): void {
    this.replay(line);
    this.#context.journal.add(line);
  }

  /** A source may know of a rule before this worker does. */
  #flow(id: string): Flow {
    let flow = this.#flows.get(id);
    if (!flow) {
      flow = new Flow(this.#context, id);
      this.#flows.set(id, flow);
    }
    return flow;
  }

  #drop(id: string, { stage: { partialMatches } }: Flow): void {
    this.#flows.delete(id);
    if (partialMatches === 0) return;
    this.#context.output.warn(
      `${partialMatches} partial matches could not drain, since no rule needs their flow.`,
    );
  }
}
