/**
 * `weir_rules` is the table that users see and may write. The others are Weir's own:
 *
 * - `weir_rule_history` has an entry for every version and removal.
 * - `weir_rule_latest` repeats each rule's last entry. A row of `weir_rules` that differs from it was changed
 *   by plain SQL.
 * - `weir_rule_clock` has one row, which every writer locks before it takes the next revision. Revisions thus
 *   commit in order, and a reader that asks for those after its own misses none. A sequence would not do: its
 *   numbers commit in any order.
 * - `weir_list_items` holds the items of long lists, whose documents only refer to them.
 */
import type { ColumnTypes } from "../database/column-types.ts";
import type { Database } from "../database/connect.ts";
import type { Migration } from "../database/migrate.ts";
import type { ItemReader } from "../lists/item-log.ts";

export interface Entry {
  id: string;
  version: number;
  /** Shared by the entries of one transaction. */
  revision: number;
  time: number;
  author: string | null;
  note: string | null;
  drain: number;
  origin: "weir" | "sql";
  /** `null` for a removal. */
  document: string | null;
}

export interface RuleTables {
  weir_rules: { id: string; version: number; document: string };
  weir_rule_history: Entry;
  weir_rule_latest: Entry;
  weir_rule_clock: { id: number; revision: number; time: number; dirty: number };
  weir_list_items: { id: string; version: number; part: number; stamp: string; whole: number; data: Buffer };
}

/** Within a transaction, `db` is that transaction. */
export type RuleDatabase = Pick<Database<RuleTables>, "db" | "dialect" | "upsert" | "foreignEncoding"> & {
  lists: ItemReader;
};

export const TRIGGERED_BY = ["insert", "update", "delete"];

const entryColumns = ({ id, integer, text }: ColumnTypes) => `
  id ${id} not null, version ${integer} not null, revision ${integer} not null, time ${integer} not null,
  author ${text}, note ${text}, drain ${integer} not null, origin ${id} not null, document ${text}`;

export const MIGRATIONS: readonly Migration[] = [
  {
    name: "rules and their history",
    statements: (types, dialect) => [
      `create table if not exists weir_rules (id ${types.id} not null primary key,
        version ${types.integer} not null default 1, document ${types.text} not null) ${types.tableOptions}`,
      `create table weir_rule_history (${entryColumns(types)}, primary key (id, version)) ${types.tableOptions}`,
      "create index weir_rule_history_revision on weir_rule_history (revision)",
      `create table weir_rule_latest (${entryColumns(types)}, primary key (id)) ${types.tableOptions}`,
      `create table weir_rule_clock (id ${types.integer} not null primary key, revision ${types.integer} not null,
        time ${types.integer} not null, dirty ${types.integer} not null) ${types.tableOptions}`,
      `insert ${dialect === "mysql" ? "ignore " : ""}into weir_rule_clock values (1, 0, 0, 1)`,
      ...(dialect === "sqlite" ? TRIGGERED_BY : []).map(
        (event) => `create trigger weir_rules_${event} after ${event} on weir_rules
          begin update weir_rule_clock set dirty = 1 where dirty = 0; end`,
      ),
    ],
  },
  {
    name: "the items of long lists",
    statements: ({ id, integer, bytes, tableOptions }) => [
      `create table weir_list_items (id ${id} not null, version ${integer} not null, part ${integer} not null,
        stamp ${id} not null, whole ${integer} not null, data ${bytes} not null,
        primary key (id, version, part)) ${tableOptions}`,
    ],
  },
];
