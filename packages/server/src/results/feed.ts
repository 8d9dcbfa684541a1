import { EventEmitter, once } from "node:events";
import { Records, type StoredRecord } from "../state/records.ts";
import type { Connection } from "../state/tables.ts";
import { type NumberedResult, resultsIn } from "./blocks.ts";
import { passes, type ResultFilter } from "./filter.ts";
import { PAGE_CHARACTERS, ResultSearch } from "./search.ts";

const CACHED_BYTES = 2 ** 22;
const CACHED_BLOCKS = 256;

export interface Page {
  results: NumberedResult[];
  next: number;
  /** How many results after the cursor were trimmed. The page begins behind them. */
  missed: number;
}

/** The committed results. Each reader has only a cursor, so a slow one costs no memory and holds up nobody. */
export class ResultFeed {
  /** The number of the newest result, and of the newest that was trimmed. */
  head = 0;
  trimmed = 0;
  readonly search: ResultSearch;
  readonly #db: Connection;
  readonly #records: Records;
  readonly #changes = new EventEmitter().setMaxListeners(0);
  /** The newest blocks, which hold every result after `#cachedAfter`. */
  #cache: StoredRecord[] = [];
  #cachedAfter = 0;
  #cachedBytes = 0;
  /** The blocks that were last read from the database. A reader with small pages comes back for the same ones. */
  #lastRead = { after: 0, blocks: [] as StoredRecord[] };

  constructor(db: Connection, service: string) {
    this.#db = db;
    this.search = new ResultSearch(db, service);
    this.#records = new Records("weir_results", service);
  }

  reset(head: number, trimmed: number): void {
    this.head = head;
    this.trimmed = trimmed;
    this.#cache = [];
    this.#lastRead = { after: 0, blocks: [] };
    this.#cachedAfter = head;
    this.#cachedBytes = 0;
    this.#changes.emit("change");
  }

  publish(blocks: readonly StoredRecord[]): void {
    for (const block of blocks) {
      this.head = block.seq;
      this.#cache.push(block);
      this.#cachedBytes += block.data.length;
    }
    while (this.#cachedBytes > CACHED_BYTES || this.#cache.length > CACHED_BLOCKS) {
      const dropped = this.#cache.shift() as StoredRecord;
      this.#cachedAfter = dropped.seq;
      this.#cachedBytes -= dropped.data.length;
    }
    if (blocks.length > 0) this.#changes.emit("change");
  }

  /** Resolves once there is a result beyond `cursor`. Rejects when `signal` aborts. */
  async waitBeyond(cursor: number, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    while (this.head <= cursor) await once(this.#changes, "change", { signal });
  }

  /** The page ends at the result `upTo`, and before a second or later result that would take it past `maxSize`. */
  async after(
    cursor: number,
    limit: number,
    filter: ResultFilter,
    { upTo = this.head, maxSize = Number.POSITIVE_INFINITY } = {},
  ): Promise<Page> {
    const head = Math.min(upTo, this.head);
    let size = 0;
    const start = Math.max(cursor, this.trimmed);
    const page: Page = { results: [], next: start, missed: start - cursor };
    for (let read = 0; page.next < head; ) {
      const before = page.next;
      for (const block of await this.#blocksAfter(before)) {
        for (const result of resultsIn(block)) {
          if (result.cursor <= page.next) continue;
          if (result.cursor > head || page.results.length === limit || read > PAGE_CHARACTERS) return page;
          if (result.cursor > page.next + 1) {
            // Trimmed while this page was being read. A gap is told only at the start of a page.
            if (read > 0) return page;
            page.missed += result.cursor - page.next - 1;
          }
          if (passes(filter, result.json)) {
            size += result.json.length;
            if (size > maxSize && page.results.length > 0) return page;
            page.results.push(result);
          }
          page.next = result.cursor;
          read += result.json.length;
        }
      }
      if (page.next === before) return read > 0 ? page : { results: [], next: head, missed: head - cursor };
    }
    return page;
  }

  /** The newest results that pass the filter, as far back as one search reads. */
  async last(count: number, filter: ResultFilter): Promise<Page> {
    const next = this.head;
    const { results } = await this.search.find({ ...filter, upTo: next, limit: count });
    return { results: results.reverse(), next, missed: 0 };
  }

  async #blocksAfter(cursor: number): Promise<StoredRecord[]> {
    if (cursor >= this.#cachedAfter) return this.#cache.filter((block) => block.seq > cursor);
    const left = this.#lastRead.blocks.filter((block) => block.seq > cursor);
    if (cursor >= this.#lastRead.after && left.length > 0) return left;
    const blocks = await this.#records.read(this.#db, ">", cursor);
    this.#lastRead = { after: cursor, blocks };
    return blocks;
  }
}
