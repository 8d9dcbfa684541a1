import { asciiJson } from "@weir/store";
import { Records, SQLITE_PART_BYTES, type StoredRecord } from "./records.ts";
import type { BatchRow, Connection, ServiceRow, StateDatabase } from "./tables.ts";

const SHORT_RECEIPT = 1000;

export class OwnershipLostError extends Error {
  constructor() {
    super("Another process has taken over this service's state.");
  }
}

type Dialect = StateDatabase["dialect"];

export type KeptBatch = Pick<BatchRow, "batch_key" | "fingerprint" | "receipt">;

export interface Commit {
  entries: Buffer;
  /** Each numbered by its last result. */
  results: readonly StoredRecord[];
  batches: readonly KeptBatch[];
}

/** A service's stored state, as its one owner reads and writes it. */
export class Ledger {
  readonly connection: Connection;
  readonly log: Records;
  readonly checkpoints: Records;
  readonly results: Records;
  /** When the owner before was last heard of. */
  readonly abandonedAt: number;
  #row: ServiceRow;
  #lastWrite: Promise<unknown> = Promise.resolve();

  private constructor(connection: Connection, row: ServiceRow, dialect: Dialect) {
    this.connection = connection;
    this.#row = row;
    this.abandonedAt = row.written_at;
    this.log = new Records("weir_log", row.name, dialect === "sqlite" ? SQLITE_PART_BYTES : undefined);
    this.checkpoints = new Records("weir_checkpoints", row.name);
    this.results = new Records("weir_results", row.name);
  }

  /** For the holder of the lock. From now on, no write of an earlier owner can commit. */
  static async claim(connection: Connection, name: string, dialect: Dialect): Promise<Ledger> {
    const row = await connection.transaction().execute(async (db) => {
      const { numUpdatedRows } = await db
        .updateTable("weir_services")
        .set((row) => ({ epoch: row("epoch", "+", 1) }))
        .where("name", "=", name)
        .executeTakeFirstOrThrow();
      // The other columns start at their default of zero.
      if (numUpdatedRows === 0n)
        await db
          .insertInto("weir_services")
          .values({ name } as ServiceRow)
          .execute();
      return db.selectFrom("weir_services").selectAll().where("name", "=", name).executeTakeFirstOrThrow();
    });
    return new Ledger(connection, row, dialect);
  }

  get row(): Readonly<ServiceRow> {
    return this.#row;
  }

  /**
   * One fenced transaction, after those asked for before. `work` gets the columns of the service's row as
   * they stand, and returns those that it changes.
   */
  write(work: (db: Connection, row: Readonly<ServiceRow>) => Promise<Partial<ServiceRow>>): Promise<void> {
    const done = this.#lastWrite.then(async () => {
      this.#row = await this.connection.transaction().execute(async (db) => {
        const changes = { ...(await work(db, this.#row)), written_at: Date.now() };
        const { numUpdatedRows } = await db
          .updateTable("weir_services")
          .set(changes)
          .where("name", "=", this.#row.name)
          .where("epoch", "=", this.#row.epoch)
          // A checkpoint whose commit reported a failure may have taken effect all the same.
          .where("checkpoint_last", "=", this.#row.checkpoint_last)
          .executeTakeFirstOrThrow();
        if (numUpdatedRows === 0n) throw new OwnershipLostError();
        return { ...this.#row, ...changes };
      });
    });
    this.#lastWrite = done.catch(() => {});
    return done;
  }

  /** Throws unless the connection lives and the state is still this owner's. */
  async confirm(): Promise<void> {
    const { name, epoch } = this.#row;
    const found = await this.connection
      .selectFrom("weir_services")
      .select("epoch")
      .where("name", "=", name)
      .executeTakeFirst();
    if (found?.epoch !== epoch) throw new OwnershipLostError();
  }

  commit({ entries, results, batches }: Commit): Promise<void> {
    return this.write(async (db, row) => {
      await this.log.append(db, { seq: row.last_commit + 1, data: entries });
      for (const block of results) await this.results.append(db, block);
      const stamp = { service: row.name, written_at: Date.now() };
      // A receipt that names many faults can be megabytes long, and gets a statement of its own.
      const isLong = (batch: KeptBatch) => batch.receipt.length > SHORT_RECEIPT;
      const groups = [
        batches.filter((batch) => !isLong(batch)),
        ...batches.filter(isLong).map((batch) => [batch]),
      ];
      for (const group of groups.filter(({ length }) => length > 0)) {
        await db
          .insertInto("weir_batches")
          .values(group.map((batch) => ({ ...stamp, ...batch, receipt: asciiJson(batch.receipt) })))
          .execute();
      }
      return {
        last_commit: row.last_commit + 1,
        last_result: results.at(-1)?.seq ?? row.last_result,
        result_bytes: results.reduce((total, block) => total + block.data.length, row.result_bytes),
      };
    });
  }

  async findBatches(keys: readonly string[]): Promise<Map<string, KeptBatch>> {
    if (keys.length === 0) return new Map();
    const rows = await this.connection
      .selectFrom("weir_batches")
      .select(["batch_key", "fingerprint", "receipt"])
      .where("service", "=", this.#row.name)
      .where("batch_key", "in", keys)
      .execute();
    return new Map(rows.map((row) => [row.batch_key, row]));
  }
}
