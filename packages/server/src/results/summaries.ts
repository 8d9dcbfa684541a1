/**
 * Each stretch of about 256 kB of results gets a summary: its span of time, and a Bloom filter of its rules,
 * types and keys. A search reads the summaries, and only those stretches that may hold what it wants.
 *
 * An index with a row for each key would write a random page for every result. Summaries are only appended,
 * and after the commit, so they cost a sender nothing and also catch up with results that an older release wrote.
 */
import type { Ledger } from "../state/ledger.ts";
import type { ReadRecord } from "../state/records.ts";
import type { Connection, SummaryRow } from "../state/tables.ts";
import { resultsIn } from "./blocks.ts";
import { bloomOf, bloomTest } from "./bloom.ts";
import { facetsOf, type ResultFilter } from "./filter.ts";

const STRETCH_BYTES = 2 ** 18;
const STRETCH_BLOCKS = 500;
/** One call goes on for this long at most, so that a large backlog holds up no other housekeeping. */
const PATIENCE_MS = 500;

const ANY = "";
const typeTerm = (rule: string, type: string) => `${rule}\0t${type}`;
const keyTerm = (rule: string, key: string) => `${rule}\0k${key}`;

/** Whether a summary's `terms` allow for a result that passes `filter`. */
export function termsTest({ rule = [ANY], type = [ANY], key }: ResultFilter): (terms: Buffer) => boolean {
  const byRule = rule.map((id) => ({
    types: type.map((name) => bloomTest(typeTerm(id, name))),
    keys: key?.map((text) => bloomTest(keyTerm(id, text))),
  }));
  return (terms) =>
    byRule.some(
      ({ types, keys }) => types.some((has) => has(terms)) && (keys?.some((has) => has(terms)) ?? true),
    );
}

/** The number of the newest result that has a summary, or 0. */
export async function lastSummarised(db: Connection, service: string): Promise<number> {
  const newest = await db
    .selectFrom("weir_result_summaries")
    .select("last_result")
    .where("service", "=", service)
    .orderBy("last_result", "desc")
    .limit(1)
    .executeTakeFirst();
  return newest?.last_result ?? 0;
}

/** Summarises the stretches that are full. A search reads the newest, shorter one whole. */
export async function summariseResults(ledger: Ledger): Promise<void> {
  const { connection, row } = ledger;
  const deadline = performance.now() + PATIENCE_MS;
  let done = Math.max(row.trimmed_result, await lastSummarised(connection, row.name));
  while (performance.now() < deadline) {
    const end = await endOfStretch(ledger, done);
    if (end === undefined) return;
    const summary = summaryOf(await ledger.results.between(connection, done + 1, end));
    const stretch = { service: row.name, first_result: done + 1, last_result: end };
    await ledger.write(async (db) => {
      await db
        .insertInto("weir_result_summaries")
        .values({ ...stretch, ...summary })
        .execute();
      return {};
    });
    done = end;
  }
}

async function endOfStretch(ledger: Ledger, after: number): Promise<number | undefined> {
  let bytes = 0;
  const sizes = await ledger.results.sizes(ledger.connection, ">", after);
  return sizes.find((size, index) => {
    bytes += size.bytes;
    return bytes >= STRETCH_BYTES || index + 1 >= STRETCH_BLOCKS;
  })?.seq;
}

function summaryOf(blocks: readonly ReadRecord[]): Pick<SummaryRow, "earliest" | "latest" | "terms"> {
  const terms = new Set<string>();
  let earliest = Number.MAX_SAFE_INTEGER;
  let latest = Number.MIN_SAFE_INTEGER;
  for (const block of blocks) {
    for (const { json } of resultsIn(block)) {
      const { rule = ANY, type, keys, time = block.writtenAt } = facetsOf(json);
      earliest = Math.min(earliest, time);
      latest = Math.max(latest, time);
      for (const id of [rule, ANY]) {
        terms.add(typeTerm(id, type)).add(typeTerm(id, ANY));
        for (const key of keys) terms.add(keyTerm(id, key));
      }
    }
  }
  return {
    earliest: Math.max(Math.floor(earliest), Number.MIN_SAFE_INTEGER),
    latest: Math.min(Math.ceil(latest), Number.MAX_SAFE_INTEGER),
    terms: bloomOf(terms),
  };
}
