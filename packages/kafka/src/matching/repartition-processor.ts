import { Flow, type SavedFlow } from "./flow.ts";
import { wordsOf } from "./lines.ts";
import type { Plan } from "./plan.ts";
import type { Processor, ProcessorContext } from "./processor.ts";

export interface SavedRepartition {
  flows: [string, SavedFlow][];
}

export const BUNDLE_VERSION = 1;

/** The first line of each record of the repartition topic. */
export const bundleHeader = (source: number): string => `s ${BUNDLE_VERSION} ${source}`;

/**
 * Matches one partition of the repartition topic, with an engine for each flow. The lines of its records,
 * which are its journal too:
 *
 *     s VERSION PARTITION   the source of the lines that follow
 *     o FLOW TIME           the source now feeds the flow, which has missed its events until then
 *     e FLOW TIME EVENT     an event
 *     w FLOW TIME           the source's watermark
 *     c FLOW                the source has stopped feeding the flow
 *     p FLOW CHANGE         a change of rules (in the journal only)
 */
export class RepartitionProcessor implements Processor {
  readonly #context: ProcessorContext;
  readonly #flows: Map<string, Flow>;
  #source = 0;

  constructor(context: ProcessorContext, saved?: SavedRepartition) {
    this.#context = context;
    this.#flows = new Map(saved?.flows.map(([id, flow]) => [id, new Flow(context, flow)]));
  }

  get watermark(): number {
    const watermarks = [...this.#flows.values()].map(({ stage }) => stage.watermark);
    return watermarks.length > 0 ? Math.min(...watermarks) : -Infinity;
  }

  get partialMatches(): number {
    return [...this.#flows.values()].reduce((sum, { stage }) => sum + stage.partialMatches, 0);
  }

  /** By source partition. Undefined for a flow that is not known here yet. */
  watermarksOf(flow: string): number[] | undefined {
    return this.#flows.get(flow)?.watermarks;
  }

  receive(bundle: string): void {
    this.#context.journal.add(bundle);
    for (const line of bundle.split("\n")) this.replay(line);
  }

  adopt({ flows, draining }: Plan): void {
    for (const id of new Set([...this.#flows.keys(), ...flows.keys()])) {
      const change = this.#flow(id).stage.changeTo(flows.get(id) ?? { rules: [], outlets: [] }, draining);
      if (!change) continue;
      const line = `p ${id} ${JSON.stringify(change)}`;
      this.replay(line);
      this.#context.journal.add(line);
    }
  }

  replay(line: string): void {
    const kind = line[0];
    if (kind === "e") {
      const [id = "", time, text = ""] = wordsOf(line, 2);
      this.#flow(id).offer(Number(time), text);
      return;
    }
    const [id = "", rest = ""] = wordsOf(line, kind === "c" ? 0 : 1);
    if (kind === "s") this.#source = Number(rest);
    else if (kind === "w") this.#flow(id).advance(this.#source, Number(rest));
    else if (kind === "o") this.#flow(id).open(this.#source, Number(rest));
    else {
      const flow = this.#flow(id);
      if (kind === "c") flow.close(this.#source);
      else flow.stage.apply(JSON.parse(rest));
      if (!flow.isFed && flow.stage.isEmpty) this.#drop(id, flow);
    }
  }

  announce(): void {
    for (const { stage } of this.#flows.values()) stage.announce();
  }

  save() {
    const flows = [...this.#flows].map(([id, flow]): [string, SavedFlow] => [id, flow.save()]);
    return { flows } satisfies SavedRepartition;
  }

  /** A source may know of a rule before this worker does. */
  #flow(id: string): Flow {
    let flow = this.#flows.get(id);
    if (!flow) {
      flow = new Flow(this.#context);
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
