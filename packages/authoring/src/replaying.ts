import type { Engine, EngineOptions, EventData, Result } from "@weir/engine";
import { citeEvent, type EventOrigin, type EventRefs } from "./event-refs.ts";

export function feed(engine: Engine, event: EventData, { time, fraction }: EventOrigin): Result[] {
  return time === undefined ? engine.push(event) : engine.pushAt(event, time, fraction);
}

/** Under processing time, reads the clock once, so that several engines see one time. */
export function withArrivalTime(
  origin: EventOrigin,
  { processingTime }: Pick<EngineOptions, "processingTime">,
): EventOrigin {
  if (!processingTime) return origin;
  return { ...origin, time: (processingTime === true ? Date.now : processingTime)() };
}

/** An error that says that a rule passed a limit or a budget. */
export function losesState(result: Result): boolean {
  return result.type === "error" && (result.code === "budget-exceeded" || result.code.endsWith("-limit"));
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

  add({ code, message, event }: { code: string; message: string; event?: unknown }): void {
    const counted = this.#byCode.get(code);
    if (counted) counted.count++;
    else {
      const ref = this.#refs.find(event);
      this.#byCode.set(code, {
        code,
        count: 1,
        message: ref?.line === undefined ? message : `${citeEvent(ref)}: ${message}`,
      });
    }
  }

  list(): CountedError[] {
    return [...this.#byCode.values()];
  }
}
