/**
 * The driver is synchronous, so SQLite's own wait for a lock would stop the event loop, and with it any other
 * connection of this process that holds the lock. The wait is therefore a few milliseconds, and is repeated
 * from a timer.
 */
import { mkdirSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { DatabaseSync, type StatementSyncInstance } from "@photostructure/sqlite";
import type { Session, SessionPool } from "./driver.ts";
import { codeOf } from "./errors.ts";
import { WriteAheadLog } from "./sqlite-wal.ts";

const BLOCKING_WAIT_MS = 2;
const CACHED_STATEMENTS = 200;

/** Statements that need no write lock, or that SQLite refuses inside a transaction. */
const RUNS_ALONE = /^\s*(select|pragma|explain|vacuum|begin|commit|rollback)\b/i;

export function openSqlite(path: string, timeoutMs: number): SessionPool {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory())
    throw new Error("this is a folder, not a file.");
  mkdirSync(dirname(path), { recursive: true });
  const file = new DatabaseSync(path, { timeout: BLOCKING_WAIT_MS });
  const statements = new Map<string, { statement: StatementSyncInstance; givesRows: boolean }>();
  let wal: WriteAheadLog | null | undefined;
  let turn: Promise<void> = Promise.resolve();

  async function whenUnlocked<Value>(attempt: () => Value): Promise<Value> {
    const deadline = performance.now() + timeoutMs;
    for (;;) {
      try {
        return attempt();
      } catch (error) {
        if (codeOf(error) !== "SQLITE_BUSY" || performance.now() > deadline) throw error;
      }
      await sleep(2 + Math.random() * 10);
    }
  }

  function prepare(text: string) {
    const statement = file.prepare(text);
    // Otherwise one huge integer that another program wrote would fail the whole query.
    statement.setReadBigInts(true);
    return { statement, givesRows: statement.columns().length > 0 };
  }

  function execute(text: string, parameters: readonly unknown[]) {
    const prepared = statements.get(text) ?? prepare(text);
    statements.delete(text);
    if (statements.size >= CACHED_STATEMENTS) statements.delete(statements.keys().next().value as string);
    statements.set(text, prepared);
    const values = parameters.map(bindable);
    return prepared.givesRows
      ? { rows: prepared.statement.all(...values).map(plainRow), changed: 0 }
      : { rows: [], changed: Number(prepared.statement.run(...values).changes) };
  }

  const begin = () =>
    whenUnlocked(() => {
      // Not on opening, since it changes the file, and one from a newer Weir must stay untouched.
      if (wal === undefined) wal = WriteAheadLog.start(file);
      wal?.makeRoom();
      file.exec("begin immediate");
    });
  async function commit() {
    await whenUnlocked(() => file.exec("commit"));
    await wal?.sync();
  }
  async function rollback() {
    if (file.isTransaction) file.exec("rollback");
  }

  /** Every write goes through `begin` and `commit`, since only these make it durable. */
  const query: Session["query"] = async (text, parameters) => {
    if (file.isTransaction) return execute(text, parameters);
    if (RUNS_ALONE.test(text)) return whenUnlocked(() => execute(text, parameters));
    await begin();
    try {
      const result = execute(text, parameters);
      await commit();
      return result;
    } catch (error) {
      await rollback();
      throw error;
    }
  };

  async function acquire(): Promise<Session> {
    const before = turn;
    let release = () => {};
    turn = new Promise((resolve) => {
      release = resolve;
    });
    await before;
    if (file.isOpen) return { query, begin, commit, rollback, release };
    release();
    throw new Error("the connection is closed.");
  }

  return {
    acquire,
    async close() {
      const session = await acquire();
      wal?.close();
      statements.clear();
      file.close();
      session.release();
    },
  };
}

/** The driver would bind a large whole number as a float, and take an object for named parameters. */
function bindable(value: unknown): null | number | bigint | string | Uint8Array {
  if (typeof value === "boolean") return value ? 1n : 0n;
  if (typeof value === "number") return Number.isSafeInteger(value) ? BigInt(value) : value;
  if (value === null || value === undefined) return null;
  if (typeof value === "string" || value instanceof Uint8Array) return value;
  if (typeof value === "bigint" && BigInt.asIntN(64, value) === value) return value;
  throw new TypeError(`a value of type ${typeof value} cannot be stored.`);
}

/** The other drivers give integers as numbers, and bytes as a Buffer. */
function plainRow(columns: Record<string, unknown>): unknown {
  const row = { ...columns };
  for (const name in row) {
    const value = row[name];
    if (typeof value === "bigint") row[name] = Number(value);
    else if (value instanceof Uint8Array)
      row[name] = Buffer.from(value.buffer, value.byteOffset, value.length);
  }
  return row;
}
