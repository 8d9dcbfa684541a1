import type { Engine, EventData, Result } from "@weir/engine";
import { citeEvent, type EventOrigin, type EventRefs } from "./event-refs.ts";

export function feed(engine: Engine, event: EventData, { time, fraction }: EventOrigin): Result[] {
  return time === undefined ? engine.push(event) : engine.pushAt(event, time, fraction);
}

/** The `error` results of one code, with the first one's message. */
export interface CountedError {
  code: string;
  count: number;
  message: string;
}

export class ErrorTally {
  readonly #byCode = new Map<string, CountedError>();
  readonly #refs: EventRefs;

  constructor(refs: EventRefs) {
    this.#refs = refs;
  }

  /** The engine gathers repeated errors into one result, whose `count` says how many it stands for. */
  add({
    code,
    message,
    count = 1,
    event,
  }: {
    code: string;
    message: string;
    count?: number;
    event?: unknown;
  }): void {
    const counted = this.#byCode.get(code);
    if (counted) counted.count += count;
    else {
      const ref = this.#refs.find(event);
      this.#byCode.set(code, {
        code,
        count,
        message: ref?.line === undefined ? message : `${citeEvent(ref)}: ${message}`,
      });
    }
  }

  list(): CountedError[] {
    return [...this.#byCode.values()];
  }
}
