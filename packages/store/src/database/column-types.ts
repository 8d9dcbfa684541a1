import { type Kysely, sql } from "kysely";
import type { Dialect } from "./location.ts";

/** Pieces of `create table` that mean the same on every dialect. */
export interface ColumnTypes {
  /** Up to 255 characters that can be a key, compared exactly: letter case and trailing spaces count. */
  id: string;
  /** Text of any length, JSON included. */
  text: string;
  /** 64 bits. */
  integer: string;
  bytes: string;
  /** Goes after the closing parenthesis. */
  tableOptions: string;
}

/** Always asks the database something, so that one that cannot be reached fails on opening. */
export async function columnTypes<Tables>(db: Kysely<Tables>, dialect: Dialect): Promise<ColumnTypes> {
  if (dialect === "sqlite") {
    await sql`select count(*) from sqlite_master`.execute(db);
    return { id: "text", text: "text", integer: "integer", bytes: "blob", tableOptions: "" };
  }
  if (dialect === "postgres") {
    await sql`select 1`.execute(db);
    return {
      id: 'varchar(255) collate "C"',
      text: "text",
      integer: "bigint",
      bytes: "bytea",
      tableOptions: "",
    };
  }
  const { rows } = await sql<{ version: string }>`select version() as version`.execute(db);
  const collation = /mariadb/i.test(rows[0]?.version ?? "") ? "utf8mb4_nopad_bin" : "utf8mb4_0900_bin";
  return {
    id: "varchar(255)",
    text: "longtext",
    integer: "bigint",
    bytes: "longblob",
    tableOptions: `engine = InnoDB row_format = dynamic character set utf8mb4 collate ${collation}`,
  };
}
