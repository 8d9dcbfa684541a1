import type { Engine, EventData, Result } from "@weir/engine";

/** What a reader knows of an event. A record of `readEvents` fits. */
export interface EventOrigin {
  /** In milliseconds. Without it, the engine reads the event's time itself. */
  time?: number;
  file?: string;
  line?: number;
}

export function feed(engine: Engine, event: EventData, time: number | undefined): Result[] {
  return time === undefined ? engine.push(event) : engine.pushAt(event, time);
}

/** The `error` results of one code, with the first one's message. */
export interface CountedError {
  code: string;
  count: number;
  message: string;
}

export class ErrorTally {
  readonly #byCode = new Map<string, CountedError>();

  add({ code, message }: { code: string; message: string }): void {
    const counted = this.#byCode.get(code);
    if (counted) counted.count++;
    else this.#byCode.set(code, { code, count: 1, message });
  }

  list(): CountedError[] {
    return [...this.#byCode.values()];
  }
}
