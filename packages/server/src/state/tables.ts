import type { ColumnTypes, Database, Migration } from "@weir/store";
import type { Kysely } from "kysely";

/** Where one service stands. Every transaction of its owner updates this row. */
export interface ServiceRow {
  name: string;
  /** Rises with each new owner, which fences off the one before. */
  epoch: number;
  written_at: number;
  last_commit: number;
  last_result: number;
  /** Results up to this number are gone. */
  trimmed_result: number;
  result_bytes: number;
  /** The current checkpoint's records, and the last commit that it includes. */
  checkpoint_first: number;
  checkpoint_last: number;
  checkpoint_commit: number;
  checkpoint_at: number;
}

interface RecordRow {
  service: string;
  seq: number;
  part: number;
  written_at: number;
  /** The length of `data`, which MySQL would read whole to tell. */
  bytes: number;
  data: Buffer;
}

export interface BatchRow {
  service: string;
  batch_key: string;
  written_at: number;
  fingerprint: string;
  receipt: string;
}

export interface SummaryRow {
  service: string;
  first_result: number;
  last_result: number;
  /** The span of its results' times. */
  earliest: number;
  latest: number;
  terms: Buffer;
}

export interface WebhookRow {
  service: string;
  name: string;
  /** The last result that was delivered, set aside or filtered out. */
  delivered: number;
  /** Where the batch that is being sent ends, if that is beyond `delivered`. */
  sending: number;
  paused: number;
  /** The time before which the receiver asked for no request. */
  retry_at: number;
  /** How often a result was set aside. */
  set_aside: number;
}

export interface Tables {
  weir_services: ServiceRow;
  weir_log: RecordRow;
  weir_checkpoints: RecordRow;
  weir_results: RecordRow;
  weir_batches: BatchRow;
  weir_result_summaries: SummaryRow;
  weir_webhooks: WebhookRow;
  weir_set_aside: { service: string; name: string; result: number; status: number; written_at: number };
}

export type StateDatabase = Database<Tables>;
export type Connection = Kysely<Tables>;

function columnsFor({ id, integer, tableOptions }: ColumnTypes) {
  return {
    table: (name: string, columns: string, key: string) =>
      `create table if not exists ${name} (${columns}, primary key (${key})) ${tableOptions}`,
    numbers: (...names: string[]) => names.map((name) => `${name} ${integer} not null default 0`),
    service: `service ${id} not null`,
  };
}

const MIGRATIONS: Migration[] = [
  {
    name: "log, checkpoints, results, batches and webhooks",
    statements(types) {
      const { id, text, bytes } = types;
      const { table, numbers, service } = columnsFor(types);
      // The data comes last, so that SQLite reaches the other columns without reading it.
      const record = `${service}, ${numbers("seq", "part", "written_at", "bytes")}, data ${bytes} not null`;
      const progress = numbers(
        "epoch",
        "written_at",
        "last_commit",
        "last_result",
        "trimmed_result",
        "result_bytes",
      );
      const checkpoint = numbers("checkpoint_first", "checkpoint_last", "checkpoint_commit", "checkpoint_at");
      const batch = `${service}, batch_key ${id} not null, ${numbers("written_at")}`;
      return [
        table("weir_services", `name ${id} not null, ${progress}, ${checkpoint}`, "name"),
        table("weir_log", record, "service, seq, part"),
        table("weir_checkpoints", record, "service, seq, part"),
        table("weir_results", record, "service, seq, part"),
        table(
          "weir_batches",
          `${batch}, fingerprint ${id} not null, receipt ${text} not null`,
          "service, batch_key",
        ),
        "create index weir_batches_by_age on weir_batches (service, written_at)",
        table("weir_webhooks", `${service}, name ${id} not null, ${numbers("delivered")}`, "service, name"),
      ];
    },
  },
  {
    name: "summaries of results, and webhooks that pause and set results aside",
    statements(types) {
      const { table, numbers, service } = columnsFor(types);
      const summary = numbers("first_result", "last_result", "earliest", "latest");
      const refusal = numbers("result", "status", "written_at");
      return [
        table(
          "weir_result_summaries",
          `${service}, ${summary}, terms ${types.bytes} not null`,
          "service, last_result",
        ),
        table("weir_set_aside", `${service}, name ${types.id} not null, ${refusal}`, "service, name, result"),
        ...numbers("sending", "paused", "retry_at", "set_aside").map(
          (column) => `alter table weir_webhooks add column ${column}`,
        ),
      ];
    },
  },
];

export async function migrateState(database: StateDatabase): Promise<void> {
  // Larger pages nearly halve the cost of logging a batch. A file that has tables already keeps its size.
  if (database.dialect === "sqlite") await database.sql`pragma page_size = 16384`.execute(database.db);
  await database.migrate("service", MIGRATIONS);
}
