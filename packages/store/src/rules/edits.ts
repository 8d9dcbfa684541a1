/**
 * Finds what plain SQL did to `weir_rules`, by having the database compare it with `weir_rule_latest`. Only the
 * rows that differ are sent. Comparing states has no race, whatever the order in which transactions commit.
 *
 * Triggers would be cheaper, but MySQL grants them only to administrators once it keeps a binary log, and
 * `truncate` passes them by. SQLite has neither fault, and its comparison would run on the thread that matches
 * events, so there triggers say when to compare.
 */
import { sql } from "kysely";
import { inChunks } from "../database/statements.ts";
import { type RuleDatabase, TRIGGERED_BY } from "./tables.ts";

export interface Edit {
  id: string;
  version: number;
  document: string | null;
}

/** A `version` above this is not followed, so that there is always room to count on. */
const MAX_VERSION = 2 ** 52;

/** Whether triggers saw a write. Undefined where there are none, as after a tool rebuilt the table. */
export async function triggered({ db, dialect }: RuleDatabase): Promise<boolean | undefined> {
  if (dialect !== "sqlite") return undefined;
  const names = sql.join(TRIGGERED_BY.map((event) => `weir_rules_${event}`));
  const { rows } = await sql<{ dirty: number; triggers: number }>`
    select dirty, (select count(*) from sqlite_master
      where type = 'trigger' and tbl_name = 'weir_rules' and name in (${names})) as triggers
    from weir_rule_clock`.execute(db);
  return rows[0]?.triggers === TRIGGERED_BY.length ? rows[0].dirty === 1 : undefined;
}

/** Each edit has the version that it is to be recorded as: the row's own if that is higher, or else the next. */
export async function findEdits(database: RuleDatabase): Promise<Edit[]> {
  const edits: Edit[] = [];
  for (const rows of inChunks(await differingRows(database))) {
    const ids = rows.map((row) => row.id);
    const latest = await database.db
      .selectFrom("weir_rule_latest")
      .select(["id", "version", "document"])
      .where("id", "in", ids)
      .execute();
    const byId = new Map(latest.map((entry) => [entry.id, entry]));
    for (const { id, version, document } of rows) {
      const last = byId.get(id) ?? { version: 0, document: null };
      const raised = document !== null && version > last.version && version <= MAX_VERSION;
      // A row that is not clean text differs from its cleaned copy for good, and is recorded only once.
      if (raised || document !== last.document)
        edits.push({ id, document, version: raised ? version : last.version + 1 });
    }
  }
  return edits;
}

/** One statement, so that another program's transaction is seen whole. */
async function differingRows({ db, dialect }: RuleDatabase): Promise<Iterable<Edit>> {
  // SQLite takes any value in any column, also text that holds a NUL, so it is read as bytes.
  const loose = dialect === "sqlite";
  const read = (column: string) => sql.raw(loose ? `cast(${column} as blob)` : column);
  const version = sql.raw(loose ? "cast(r.version as integer)" : "r.version");
  const document = dialect === "mysql" ? "r.document" : "cast(r.document as text)";

  type Row = { id: string | Buffer; version: number; document: string | Buffer | null };
  const { rows } = await sql<Row>`
    select ${read("r.id")} as id, ${version} as version, ${read(document)} as document
    from weir_rules r left join weir_rule_latest l on l.id = r.id
    where l.document is null or l.document <> ${sql.raw(document)} or ${version} > l.version
    union all
    select ${read("l.id")}, l.version, null
    from weir_rule_latest l
    where l.document is not null and not exists (select 1 from weir_rules r where r.id = l.id)`.execute(db);

  const byId = new Map<string, Edit>();
  for (const row of rows) {
    const id = cleanText(row.id);
    if (row.document !== null) byId.set(id, { id, version: row.version, document: cleanText(row.document) });
    else if (!byId.has(id)) byId.set(id, { id, version: row.version, document: null });
  }
  return byId.values();
}

function cleanText(value: string | Buffer): string {
  return String(value).replaceAll("\0", "\uFFFD");
}
