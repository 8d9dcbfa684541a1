import { type Kysely, sql } from "kysely";
import type { Dialect } from "./location.ts";

/** The database's encoding, unless it is UTF-8. In MySQL each table has its own, and Weir's are UTF-8. */
export async function foreignEncoding<Tables>(
  db: Kysely<Tables>,
  dialect: Dialect,
): Promise<string | undefined> {
  if (dialect === "mysql") return undefined;
  const query = dialect === "sqlite" ? "pragma encoding" : "select getdatabaseencoding() as encoding";
  const encoding = (await sql.raw<{ encoding: string }>(query).execute(db)).rows[0]?.encoding;
  return encoding === "UTF-8" || encoding === "UTF8" ? undefined : encoding;
}

export function encodingRefusal(label: string, dialect: Dialect, encoding: string): string {
  const remedy =
    dialect === "sqlite"
      ? "Give it a file of its own."
      : "Make one with: create database NAME encoding 'UTF8' template template0";
  return `Database ${label} has the encoding ${encoding}, but Weir needs UTF-8. ${remedy}`;
}

export function encodingWarning(label: string, encoding: string): string {
  return (
    `Database ${label} has the encoding ${encoding}, not UTF-8. Events are not affected, but a rule's id, ` +
    "author or note with other characters cannot be stored. Move the tables to a UTF-8 database."
  );
}
