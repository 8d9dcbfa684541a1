import { closeSync, fdatasync, openSync, statfsSync } from "node:fs";
import { promisify } from "node:util";
import type { DatabaseSyncInstance } from "@photostructure/sqlite";

const syncToDisk = promisify(fdatasync);

/** With less free space than this, each transaction is checked for room. It exceeds the largest commit twice. */
const TIGHT_BYTES = 2 ** 29;
/** The file never grows into this much free space, or into this share of a small disk. */
const RESERVE_BYTES = 2 ** 25;
const RESERVE_SHARE = 1 / 8;
const UNLIMITED_PAGES = 0xfffffffe;

/** Makes SQLite's commits durable without blocking the event loop, and keeps a full disk recoverable. */
export class WriteAheadLog {
  readonly #file: DatabaseSyncInstance;
  readonly #path: string;
  #descriptor: number | undefined;
  #limited = false;
  #syncFailed = false;

  /** Null for a database in memory, or on a file system that allows no log. SQLite then syncs by itself. */
  static start(file: DatabaseSyncInstance): WriteAheadLog | null {
    file.exec("pragma synchronous = full");
    if (file.prepare("pragma journal_mode = wal").get().journal_mode !== "wal") return null;
    // `normal` differs from `full` only by the sync of the log after each commit, which `sync` does instead.
    file.exec("pragma synchronous = normal");
    return new WriteAheadLog(file);
  }

  private constructor(file: DatabaseSyncInstance) {
    this.#file = file;
    this.#path = file.prepare("pragma database_list").get().file;
  }

  /**
   * To be called before each transaction. A log that holds pages for which the file has no room can never be
   * emptied, and then not even a `delete` can be written. So on a disk that is nearly full the log is emptied
   * first, and the file may grow only by what fits twice: once in the log and once in the file.
   */
  makeRoom(): void {
    const tight = this.#space().free < TIGHT_BYTES;
    if (tight || this.#syncFailed) this.#empty();
    if (tight) {
      const { free, total } = this.#space();
      const spare = Math.max(0, free - Math.min(RESERVE_BYTES, total * RESERVE_SHARE));
      const { page_count: pages } = this.#file.prepare("pragma page_count").get();
      const { page_size: pageSize } = this.#file.prepare("pragma page_size").get();
      this.#file.exec(`pragma max_page_count = ${pages + Math.floor(spare / 2 / pageSize)}`);
    } else if (this.#limited) this.#file.exec(`pragma max_page_count = ${UNLIMITED_PAGES}`);
    this.#limited = tight;
  }

  /** Resolves once every commit so far is on the disk. */
  async sync(): Promise<void> {
    try {
      // Closing a second descriptor would drop the process's locks on a file, but SQLite holds none on the log.
      this.#descriptor ??= openSync(`${this.#path}-wal`, "r+");
      await syncToDisk(this.#descriptor);
    } catch (error) {
      // The log may now have a hole on the disk, which would hide every commit that is appended after it.
      this.#syncFailed = true;
      throw error;
    }
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
  }

  #empty(): void {
    try {
      if (this.#file.prepare("pragma wal_checkpoint(truncate)").get().busy === 0) this.#syncFailed = false;
    } catch {
      // Another program has filled the disk. The transaction may still fit in the log as it is.
    }
    if (this.#syncFailed) throw new Error("the write-ahead log could not be written to the disk.");
  }

  #space(): { free: number; total: number } {
    try {
      const { bavail, blocks, bsize } = statfsSync(this.#path);
      if (blocks > 0) return { free: bavail * bsize, total: blocks * bsize };
    } catch {
      // Some file systems do not tell their size.
    }
    return { free: Number.POSITIVE_INFINITY, total: Number.POSITIVE_INFINITY };
  }
}
