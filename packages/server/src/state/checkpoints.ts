import { setImmediate } from "node:timers/promises";
import { promisify } from "node:util";
import zlib from "node:zlib";
import type { Ledger } from "./ledger.ts";

const gzip = promisify(zlib.gzip);
const gunzip = promisify(zlib.gunzip);

/** Pieces are gathered into records of about this many characters, one transaction each. */
const RECORD_LENGTH = 2 ** 21;

/**
 * Writes `lines`, which hold everything up to `commit`, in many small transactions so that events are
 * committed in between. Only the last makes it the current checkpoint, and drops the old one and its log.
 * Returns the size before compression.
 */
export async function writeCheckpoint(
  ledger: Ledger,
  lines: Iterable<string>,
  commit: number,
): Promise<number> {
  const first = ledger.row.checkpoint_last + 1;
  let last = first - 1;
  let size = 0;
  for await (const text of recordsOf(lines)) {
    size += text.length;
    const record = { seq: ++last, data: await gzip(text, { level: 1 }) };
    await ledger.write(async (db) => {
      // What an attempt that was cut short left behind.
      if (record.seq === first) await ledger.checkpoints.delete(db, ">", first - 1);
      await ledger.checkpoints.append(db, record);
      return {};
    });
  }
  await ledger.write(async (db) => {
    await ledger.checkpoints.delete(db, "<=", first - 1);
    await ledger.log.delete(db, "<=", commit);
    return {
      checkpoint_first: first,
      checkpoint_last: last,
      checkpoint_commit: commit,
      checkpoint_at: Date.now(),
    };
  });
  return size;
}

async function* recordsOf(lines: Iterable<string>): AsyncGenerator<string> {
  let text = "";
  for (const line of lines) {
    text += text ? `\n${line}` : line;
    await setImmediate();
    if (text.length < RECORD_LENGTH) continue;
    yield text;
    text = "";
  }
  if (text) yield text;
}

/** The current checkpoint's lines. Undefined for a service that has never run. */
export function readCheckpoint(ledger: Ledger): AsyncGenerator<string> | undefined {
  const { checkpoint_first: first, checkpoint_last: last } = ledger.row;
  async function* lines(): AsyncGenerator<string> {
    let previous: Buffer | undefined;
    for await (const data of ledger.checkpoints.range(ledger.connection, first, last)) {
      // Another thread inflates each record while the one before it is restored.
      const inflating = gunzip(data, { chunkSize: 2 * RECORD_LENGTH });
      inflating.catch(() => {});
      if (previous) yield* previous.toString().split("\n");
      previous = await inflating;
    }
    if (previous) yield* previous.toString().split("\n");
  }
  return last === 0 ? undefined : lines();
}
