import { type RawBuilder, sql } from "kysely";
import type { Dialect } from "./location.ts";

const CHUNK_ROWS = 500;
const CHUNK_CHARACTERS = 500_000;

/** Splits rows so that no statement passes a limit on parameters, or MySQL's on packets. */
export function* inChunks<Row>(
  rows: Iterable<Row>,
  size: (row: Row) => number = () => 0,
  mostRows = CHUNK_ROWS,
): Generator<Row[]> {
  let chunk: Row[] = [];
  let total = 0;
  for (const row of rows) {
    if (chunk.length === mostRows || (chunk.length > 0 && total + size(row) > CHUNK_CHARACTERS)) {
      yield chunk;
      chunk = [];
      total = 0;
    }
    chunk.push(row);
    total += size(row);
  }
  if (chunk.length > 0) yield chunk;
}

/** Inserts rows that all have the same columns, overwriting any whose `key` columns are there already. */
export function upsert(
  dialect: Dialect,
  table: string,
  key: readonly string[],
  rows: readonly object[],
): RawBuilder<unknown> {
  const names = Object.keys(rows[0] ?? {});
  const list = (columns: readonly string[]) => sql.join(columns.map((name) => sql.id(name)));
  const values = rows.map((row) => sql`(${sql.join(names.map((name) => Reflect.get(row, name)))})`);
  const updates = names
    .filter((name) => !key.includes(name))
    .map((name) => sql.id(name))
    .map((name) => (dialect === "mysql" ? sql`${name} = values(${name})` : sql`${name} = excluded.${name}`));
  const onConflict =
    dialect === "mysql" ? sql`on duplicate key update` : sql`on conflict (${list(key)}) do update set`;
  return sql`insert into ${sql.id(table)} (${list(names)}) values ${sql.join(values)} ${onConflict} ${sql.join(updates)}`;
}
