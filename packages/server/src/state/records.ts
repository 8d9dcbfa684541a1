import type { Connection } from "./tables.ts";

/** MySQL sends bytes as hex, and its oldest default packet limit is 4 MB. */
const PART_BYTES = 2 ** 20;
/** SQLite's driver copies a row several times. Copies this small reuse memory, where larger ones map it afresh. */
export const SQLITE_PART_BYTES = 2 ** 17;
const READ_BYTES = 2 ** 20;
const ROWS_AT_ONCE = 1000;

export interface StoredRecord {
  seq: number;
  data: Buffer;
}

export interface ReadRecord extends StoredRecord {
  writtenAt: number;
}

export interface RecordSize {
  seq: number;
  bytes: number;
  writtenAt: number;
}

/** One service's numbered records in one table. A record of any size is split over rows. */
export class Records {
  readonly #table: "weir_log" | "weir_checkpoints" | "weir_results";
  readonly #service: string;
  readonly #partBytes: number;

  constructor(
    table: "weir_log" | "weir_checkpoints" | "weir_results",
    service: string,
    partBytes = PART_BYTES,
  ) {
    this.#table = table;
    this.#service = service;
    this.#partBytes = partBytes;
  }

  async append(db: Connection, { seq, data }: StoredRecord): Promise<void> {
    for (let part = 0; part * this.#partBytes < data.length; part++) {
      const piece = data.subarray(part * this.#partBytes, (part + 1) * this.#partBytes);
      await db
        .insertInto(this.#table)
        .values({
          service: this.#service,
          seq,
          part,
          written_at: Date.now(),
          bytes: piece.length,
          data: piece,
        })
        .execute();
    }
  }

  /** The rows nearest to `seq` on one side of it. A record in several parts is listed once for each. */
  sizes(db: Connection, side: ">" | "<=", seq: number): Promise<RecordSize[]> {
    return db
      .selectFrom(this.#table)
      .select(["seq", "bytes", "written_at as writtenAt"])
      .where("service", "=", this.#service)
      .where("seq", side, seq)
      .orderBy("seq", side === ">" ? "asc" : "desc")
      .limit(ROWS_AT_ONCE)
      .execute();
  }

  /** About a megabyte of whole records from one side of `seq`, in rising order. Empty if there are none. */
  async read(db: Connection, side: ">" | "<=", seq: number): Promise<ReadRecord[]> {
    const wanted: number[] = [];
    let total = 0;
    for (const size of await this.sizes(db, side, seq)) {
      if (total >= READ_BYTES) break;
      wanted.push(size.seq);
      total += size.bytes;
    }
    return wanted.length === 0 ? [] : this.between(db, Math.min(...wanted), Math.max(...wanted));
  }

  /** The records from `first` to `last` that exist, in rising order. */
  async between(db: Connection, first: number, last: number): Promise<ReadRecord[]> {
    const rows = await db
      .selectFrom(this.#table)
      .select(["seq", "written_at", "data"])
      .where("service", "=", this.#service)
      .where("seq", ">=", first)
      .where("seq", "<=", last)
      .orderBy("seq")
      .orderBy("part")
      .execute();
    const parts = new Map<number, Buffer[]>();
    for (const row of rows) if (!parts.get(row.seq)?.push(row.data)) parts.set(row.seq, [row.data]);
    const times = new Map(rows.map((row) => [row.seq, row.written_at]));
    return [...parts].map(([seq, pieces]) => ({
      seq,
      writtenAt: times.get(seq) ?? 0,
      data: Buffer.concat(pieces),
    }));
  }

  /** Every record from `first` to `last`. Throws if one is missing. */
  async *range(db: Connection, first: number, last: number): AsyncGenerator<Buffer> {
    for (let next = first; next <= last; ) {
      const records = await this.read(db, ">", next - 1);
      for (const record of records.length > 0 ? records : [undefined]) {
        if (next > last) return;
        if (record?.seq !== next) throw new Error(`record ${next} of ${this.#table} is missing.`);
        yield record.data;
        next++;
      }
    }
  }

  async bytesUpTo(db: Connection, seq: number): Promise<number> {
    const { bytes } = await db
      .selectFrom(this.#table)
      .select((row) => row.fn.sum("bytes").as("bytes"))
      .where("service", "=", this.#service)
      .where("seq", "<=", seq)
      .executeTakeFirstOrThrow();
    return Number(bytes);
  }

  async delete(db: Connection, side: ">" | "<=", seq: number): Promise<void> {
    await db.deleteFrom(this.#table).where("service", "=", this.#service).where("seq", side, seq).execute();
  }
}
