import type { CompiledQuery, DatabaseConnection, Driver, QueryResult } from "kysely";
import { failureAt, type Location } from "./location.ts";

/** One connection, held by one caller until `release`. */
export interface Session {
  query(text: string, parameters: readonly unknown[]): Promise<{ rows: unknown[]; changed: number }>;
  begin(): Promise<unknown>;
  commit(): Promise<unknown>;
  rollback(): Promise<unknown>;
  release(): void;
}

export interface SessionPool {
  acquire(): Promise<Session>;
  close(): Promise<void>;
}

/** Kysely's driver over any of the three pools. Every statement and every error passes through here. */
export function createDriver(location: Location, pool: SessionPool): Driver {
  const rethrow = (error: unknown): never => {
    throw failureAt(location, error);
  };

  class Connection implements DatabaseConnection {
    readonly session: Session;

    constructor(session: Session) {
      this.session = session;
    }

    async executeQuery<Row>({ sql, parameters }: CompiledQuery): Promise<QueryResult<Row>> {
      // SQLite would cut the text short, PostgreSQL refuses it and MySQL keeps it: make the three agree.
      if (parameters.some((value) => typeof value === "string" && value.includes("\0"))) {
        rethrow(new Error("text with a NUL character cannot be stored."));
      }
      const { rows, changed } = await this.session.query(sql, parameters).catch(rethrow);
      return { rows: rows as Row[], numAffectedRows: BigInt(changed) };
    }

    streamQuery(): never {
      throw new Error("Streaming queries are not supported.");
    }
  }

  return {
    async init() {},
    acquireConnection: async () => new Connection(await pool.acquire().catch(rethrow)),
    async beginTransaction({ session }: Connection) {
      await session.begin().catch(rethrow);
    },
    async commitTransaction({ session }: Connection) {
      await session.commit().catch(rethrow);
    },
    async rollbackTransaction({ session }: Connection) {
      // A rollback fails when the transaction is gone already; the error that caused it is the one to report.
      await session.rollback().catch(() => {});
    },
    releaseConnection: async ({ session }: Connection) => session.release(),
    destroy: () => pool.close(),
  };
}
