// How events leave a stage for a flow. Input events with plain key fields are sent as they arrive. Anything
// else takes a tap: a rule that matches every event, so that the engine derives the event or computes its key.
import { keyText, plainPathReader } from "@weir/conditions";
import type { EventData, MatchResult } from "@weir/engine";
import type { RuleDocument } from "@weir/rule-schema";
import { partitionOf } from "../partitioner.ts";
import { jsonOf, timeText } from "./lines.ts";
import type { Outlet } from "./plan.ts";
import type { ProcessorContext } from "./processor.ts";

const TAP_PREFIX = "weir-tap-";

export const isComputed = ({ keyFields }: Outlet): boolean =>
  keyFields.some((part) => typeof part !== "string");

export const isTapped = (outlet: Outlet): boolean => outlet.source !== undefined || isComputed(outlet);

function tapOf(outlet: Outlet): RuleDocument {
  const key = isComputed(outlet) && { keyBy: [...outlet.keyFields] };
  return { id: TAP_PREFIX + outlet.flow, from: outlet.source, ...key, pattern: [{ name: "event" }] };
}

export const tapsOf = (outlets: readonly Outlet[]): RuleDocument[] => outlets.filter(isTapped).map(tapOf);

export const lacking = (outlets: readonly Outlet[], others: readonly Outlet[]): Outlet[] =>
  outlets.filter(({ flow }) => !others.some((other) => other.flow === flow));

/** Sends events on to the lane of their key. */
export class Route {
  readonly #context: ProcessorContext;
  readonly #flow: string;
  /** Undefined where the tap computes the key. */
  readonly #readers: ((event: EventData) => unknown)[] | undefined;
  readonly tapId: string;

  constructor(context: ProcessorContext, outlet: Outlet) {
    this.#context = context;
    this.#flow = outlet.flow;
    this.#readers = isComputed(outlet)
      ? undefined
      : outlet.keyFields.map((field) => plainPathReader(field as string));
    this.tapId = TAP_PREFIX + outlet.flow;
  }

  /** Returns whether the event has the key, and so was sent. */
  send(event: EventData, time: number, text: string, computedKey?: unknown[]): boolean {
    // The flow's name spreads unkeyed flows over the lanes.
    let key = this.#flow;
    for (const value of this.#readers?.map((read) => read(event)) ?? (computedKey as unknown[])) {
      const part = keyText(value);
      if (part === undefined) return false;
      key += part;
    }
    const { output, lanes } = this.#context;
    output.forward(partitionOf(Buffer.from(key), lanes), `e ${this.#flow} ${timeText(time)} ${text}`);
    return true;
  }

  sendTapped({ events, start, key }: MatchResult): boolean {
    const event = events.event?.[0] as EventData;
    return this.send(event, start as number, jsonOf(event), key as unknown[]);
  }
}
