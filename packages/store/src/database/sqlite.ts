/**
 * libsql is synchronous, so SQLite's own wait for a lock would stop the event loop, and with it any other
 * connection of this process that holds the lock. The wait is therefore a few milliseconds, and is repeated
 * from a timer.
 */
import { mkdirSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import Libsql from "libsql";
import type { Session, SessionPool } from "./driver.ts";
import { codeOf } from "./errors.ts";

const BLOCKING_WAIT_MS = 2;
const CACHED_STATEMENTS = 200;

/** Statements that need no write lock, or that SQLite refuses inside a transaction. */
const RUNS_ALONE = /^\s*(select|pragma|explain|vacuum|begin|commit|rollback)\b/i;

export function openSqlite(path: string, timeoutMs: number): SessionPool {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory())
    throw new Error("this is a folder, not a file.");
  mkdirSync(dirname(path), { recursive: true });
  const file = new Libsql(path);
  file.exec(`pragma busy_timeout = ${BLOCKING_WAIT_MS}`);
  const statements = new Map<string, Libsql.Statement>();
  let written = false;
  let turn: Promise<void> = Promise.resolve();

  async function whenUnlocked<Value>(attempt: () => Value): Promise<Value> {
    const deadline = performance.now() + timeoutMs;
    for (;;) {
      try {
        return attempt();
      } catch (error) {
        if (!codeOf(error)?.startsWith("SQLITE_BUSY") || performance.now() > deadline) throw error;
      }
      await sleep(2 + Math.random() * 10);
    }
  }

  function execute(text: string, parameters: readonly unknown[]) {
    const statement = statements.get(text) ?? file.prepare(text);
    // Put back only after success: libsql does not reset a statement that failed.
    statements.delete(text);
    const values = parameters.map(bindable);
    const result = statement.reader
      ? { rows: statement.all(values).map(withBuffers), changed: 0 }
      : { rows: [], changed: statement.run(values).changes };
    if (statements.size >= CACHED_STATEMENTS) statements.delete(statements.keys().next().value as string);
    statements.set(text, statement);
    return result;
  }

  const begin = () =>
    whenUnlocked(() => {
      // Not on opening, since it changes the file, and one from a newer Weir must stay untouched.
      if (!written) file.exec("pragma journal_mode = wal; pragma synchronous = full");
      written = true;
      file.exec("begin immediate");
    });
  const commit = () => whenUnlocked(() => file.exec("commit"));
  async function rollback() {
    if (file.inTransaction) file.exec("rollback");
  }

  /** A prepared write that meets a lock makes the next one report success uncommitted, so none may meet one. */
  const query: Session["query"] = async (text, parameters) => {
    if (file.inTransaction) return execute(text, parameters);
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
    if (file.open) return { query, begin, commit, rollback, release };
    release();
    throw new Error("the connection is closed.");
  }

  return {
    acquire,
    async close() {
      const session = await acquire();
      try {
        // libsql lets go of the file only when its statements are collected, too late to fold the log in.
        if (written) file.exec("pragma wal_checkpoint(truncate)");
      } catch {
        // The log stays beside the file, and the next connection reads it.
      }
      statements.clear();
      file.close();
      session.release();
    },
  };
}

/** libsql aborts the process on a value of any other type, and binds every number as a float. */
function bindable(value: unknown): unknown {
  if (typeof value === "boolean") return value ? 1n : 0n;
  if (typeof value === "number") return Number.isSafeInteger(value) ? BigInt(value) : value;
  if (value === null || value === undefined) return null;
  if (typeof value === "string" || (typeof value === "bigint" && BigInt.asIntN(64, value) === value))
    return value;
  if (value instanceof Uint8Array) return Buffer.from(value.buffer, value.byteOffset, value.byteLength);
  throw new TypeError(`a value of type ${typeof value} cannot be stored.`);
}

/** The other drivers give bytes as a Buffer. */
function withBuffers(row: unknown): unknown {
  const columns = row as Record<string, unknown>;
  for (const name in columns) {
    const value = columns[name];
    if (value instanceof ArrayBuffer) columns[name] = Buffer.from(value);
  }
  return columns;
}
