import { promisify } from "node:util";
import zlib from "node:zlib";
import { joinJson, splitJson } from "@weir/events";
import type { Ledger } from "./ledger.ts";

const gzip = promisify(zlib.gzip);
const gunzip = promisify(zlib.gunzip);

/** Pieces are gathered into records of about this many characters, one transaction each. */
const RECORD_LENGTH = 2 ** 21;

/**
 * Writes `state`, which holds everything up to `commit`, in many small transactions so that events are
 * committed in between. Only the last makes it the current checkpoint, and drops the old one and its log.
 * Returns the size before compression.
 */
export async function writeCheckpoint(ledger: Ledger, state: object, commit: number): Promise<number> {
  const first = ledger.row.checkpoint_last + 1;
  let last = first - 1;
  let size = 0;
  for (const text of recordsOf(state)) {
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

function* recordsOf(state: object): Generator<string> {
  let text = "";
  for (const piece of splitJson({ ...state })) {
    text += text ? `\n${piece}` : piece;
    if (text.length < RECORD_LENGTH) continue;
    yield text;
    text = "";
  }
  if (text) yield text;
}

/** Undefined for a service that has never run. */
export async function readCheckpoint(ledger: Ledger): Promise<unknown> {
  const { checkpoint_first: first, checkpoint_last: last } = ledger.row;
  if (last === 0) return undefined;
  async function* pieces(): AsyncGenerator<string> {
    for await (const data of ledger.checkpoints.range(ledger.connection, first, last)) {
      yield* (await gunzip(data)).toString().split("\n");
    }
  }
  return joinJson(pieces());
}
