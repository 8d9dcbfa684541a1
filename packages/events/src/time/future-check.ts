import { FutureGuard, type GuardVerdict } from "@weir/engine";
import type { ReadOptions } from "../read-options.ts";
import { type EventRecord, type ReadEvent, readError } from "../records.ts";

/** Turns a wrongly dated event into an error at its line, before sorting or merging can hide its neighbours. */
export class FutureCheck {
  readonly #guard: FutureGuard<ReadEvent> | undefined;

  constructor({ guardFuture = true, timeBefore }: ReadOptions) {
    if (guardFuture === false) return;
    this.#guard = new FutureGuard(guardFuture === true ? undefined : guardFuture);
    if (timeBefore !== undefined) this.#guard.highest = timeBefore;
  }

  pass(record: EventRecord, passed: EventRecord[]): void {
    const guard = this.#guard;
    if (guard !== undefined && record.type === "event" && record.time !== undefined) {
      if (guard.held !== null) release(guard.decide(record.time), passed);
      if (guard.holds(record, record.time)) return;
    }
    passed.push(record);
  }

  end(passed: EventRecord[]): void {
    release(this.#guard?.decideAtEnd() ?? null, passed);
  }
}

/** For a merged stream, in which the only event of a file has neighbours at last. */
export async function* checkedForFuture(
  batches: AsyncIterable<EventRecord[]>,
  options: ReadOptions,
): AsyncGenerator<EventRecord[]> {
  const check = new FutureCheck(options);
  for await (const batch of batches) {
    const passed: EventRecord[] = [];
    for (const record of batch) check.pass(record, passed);
    if (passed.length > 0) yield passed;
  }
  const last: EventRecord[] = [];
  check.end(last);
  if (last.length > 0) yield last;
}

function release(verdict: GuardVerdict<ReadEvent> | null, passed: EventRecord[]): void {
  if (verdict === null) return;
  const { item, time, wronglyDated } = verdict;
  if (!wronglyDated) return void passed.push(item);
  const message = `The event is dated ${new Date(time).toISOString()}, more than a day in the future, and its neighbour is not. It was left out, so that it makes no other event late.`;
  passed.push(readError(item, "future-event", message, item.event));
}
