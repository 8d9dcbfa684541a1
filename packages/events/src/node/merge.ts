import type { EventRecord, ReadEvent } from "../records.ts";

interface Cursor {
  order: number;
  batches: AsyncIterator<EventRecord[]>;
  records: EventRecord[];
  at: number;
}

const BATCH = 1024;

/** Errors and events without a time have no place in the order, and go out as soon as they are reached. */
function timeAt({ records, at }: Cursor): number {
  const record = records[at] as EventRecord;
  return (record.type === "event" ? record.time : undefined) ?? Number.NEGATIVE_INFINITY;
}

function fractionAt({ records, at }: Cursor): number {
  return (records[at] as ReadEvent).fraction ?? 0;
}

function isBefore(a: Cursor, b: Cursor): boolean {
  const timeA = timeAt(a);
  const timeB = timeAt(b);
  if (timeA !== timeB) return timeA < timeB;
  return (fractionAt(a) - fractionAt(b) || a.order - b.order) < 0;
}

/** Always takes the earliest of the sources' next events; on equal times, that of the earlier source. */
export async function* mergeByTime(sources: AsyncIterable<EventRecord[]>[]): AsyncGenerator<EventRecord[]> {
  const all = sources.map(
    (source, order): Cursor => ({ order, batches: source[Symbol.asyncIterator](), records: [], at: 0 }),
  );
  /** Ordered by their next records, the earliest last. */
  const waiting: Cursor[] = [];
  try {
    for (const cursor of all) if (await refill(cursor)) insert(waiting, cursor);
    let merged: EventRecord[] = [];
    for (let cursor = waiting.pop(); cursor !== undefined; cursor = waiting.pop()) {
      merged.push(cursor.records[cursor.at++] as EventRecord);
      const drained = cursor.at === cursor.records.length;
      // Before any wait, since the source may be a silent pipe.
      if (drained || merged.length >= BATCH) {
        yield merged;
        merged = [];
      }
      if (!drained || (await refill(cursor))) insert(waiting, cursor);
    }
  } finally {
    await Promise.all(all.map((cursor) => cursor.batches.return?.()));
  }
}

async function refill(cursor: Cursor): Promise<boolean> {
  const next = await cursor.batches.next();
  cursor.records = next.done ? [] : next.value;
  cursor.at = 0;
  return !next.done && (cursor.records.length > 0 || refill(cursor));
}

function insert(waiting: Cursor[], cursor: Cursor): void {
  let at = waiting.length;
  for (; at > 0 && isBefore(waiting[at - 1] as Cursor, cursor); at--) waiting[at] = waiting[at - 1] as Cursor;
  waiting[at] = cursor;
}
