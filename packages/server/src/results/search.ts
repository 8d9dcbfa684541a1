import { setImmediate } from "node:timers/promises";
import { type ReadRecord, Records } from "../state/records.ts";
import type { Connection } from "../state/tables.ts";
import { type NumberedResult, resultsIn } from "./blocks.ts";
import { admits, facetsOf, type ResultFilter } from "./filter.ts";
import { lastSummarised, termsTest } from "./summaries.ts";

/** How much one page holds at most, beyond its first result. */
export const PAGE_CHARACTERS = 2 ** 22;
/** How much one search reads at most. It then ends its page early. */
const SEARCH_BYTES = 2 ** 24;
const SUMMARIES_AT_ONCE = 250;

export interface Search extends ResultFilter {
  /** Times in milliseconds: from this one on, and before that one. */
  from?: number;
  to?: number;
  /** The number of the newest result to look at. */
  upTo: number;
  limit: number;
}

export interface Found {
  /** Newest first. A result that has no event time has the time at which it was stored. */
  results: (NumberedResult & { time: number })[];
  /** The number of the oldest result that was looked at, if older ones are left. */
  stoppedAt: number | undefined;
}

/** Finds one service's stored results, newest first. */
export class ResultSearch {
  readonly #db: Connection;
  readonly #service: string;
  readonly #records: Records;

  constructor(db: Connection, service: string) {
    this.#db = db;
    this.#service = service;
    this.#records = new Records("weir_results", service);
  }

  async find(search: Search): Promise<Found> {
    const { upTo, limit, from = Number.NEGATIVE_INFINITY, to = Number.POSITIVE_INFINITY } = search;
    const results: Found["results"] = [];
    let read = 0;
    let size = 0;
    for await (const blocks of this.#candidates(search)) {
      for (const block of blocks.reverse()) {
        for (const result of resultsIn(block).reverse()) {
          if (result.cursor > upTo) continue;
          const facets = facetsOf(result.json);
          const { time = block.writtenAt } = facets;
          const wanted = time >= from && time < to && admits(search, facets);
          // A full page ends only at a further result, so that the last page is known to be the last.
          const full = wanted && (results.length === limit || size > PAGE_CHARACTERS);
          if (full || read > SEARCH_BYTES) return { results, stoppedAt: result.cursor + 1 };
          read += result.json.length;
          if (!wanted) continue;
          results.push({ ...result, time });
          size += result.json.length;
        }
      }
      // SQLite answers without a turn of the event loop.
      await setImmediate();
    }
    return { results, stoppedAt: undefined };
  }

  /** Runs of blocks that may hold what is wanted, newest run first. */
  async *#candidates(search: Search): AsyncGenerator<ReadRecord[]> {
    const db = this.#db;
    const summarised = await lastSummarised(db, this.#service);
    if (search.upTo > summarised) {
      // A block has the number of its last result, so the one that holds `upTo` may lie beyond it.
      let last = (await this.#records.sizes(db, ">", search.upTo - 1))[0]?.seq ?? search.upTo;
      for (;;) {
        const blocks = (await this.#records.read(db, "<=", last)).filter(({ seq }) => seq > summarised);
        if (blocks[0] === undefined) break;
        last = blocks[0].seq - 1;
        yield blocks;
      }
    }

    const mayHold = termsTest(search);
    let summaries = db
      .selectFrom("weir_result_summaries")
      .select(["first_result", "last_result", "terms"])
      .where("service", "=", this.#service)
      .where("first_result", "<=", search.upTo)
      .orderBy("last_result", "desc")
      .limit(SUMMARIES_AT_ONCE);
    if (search.from !== undefined) summaries = summaries.where("latest", ">=", search.from);
    if (search.to !== undefined) summaries = summaries.where("earliest", "<", search.to);
    for (let last = summarised; last > 0; await setImmediate()) {
      const page = await summaries.where("last_result", "<=", last).execute();
      for (const { first_result, last_result, terms } of page)
        if (mayHold(terms)) yield await this.#records.between(db, first_result, last_result);
      last = (page[SUMMARIES_AT_ONCE - 1]?.first_result ?? 0) - 1;
    }
  }
}
