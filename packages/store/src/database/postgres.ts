import pg from "pg";
import type { SessionPool } from "./driver.ts";
import {
  CONNECT_TIMEOUT_MS,
  IDLE_CONNECTION_MS,
  IDLE_TRANSACTION_S,
  POOL_SIZE,
  remoteSession,
} from "./remote-session.ts";
import { checkPostgresTls } from "./tls.ts";

export function openPostgres(url: string, timeoutMs: number, signal?: AbortSignal): SessionPool {
  checkPostgresTls(url);
  // For this pool alone: the global parsers belong to the host program.
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, Number);

  const pool = new pg.Pool({
    connectionString: url,
    types,
    max: POOL_SIZE,
    keepAlive: true,
    allowExitOnIdle: true,
    idleTimeoutMillis: IDLE_CONNECTION_MS,
    connectionTimeoutMillis: Math.min(CONNECT_TIMEOUT_MS, timeoutMs),
    fallback_application_name: "weir",
  });
  // A lost connection is an `error` event, which ends the process if nobody listens. Statements report it.
  pool.on("error", () => {});
  pool.on("connect", (client) => client.on("error", () => {}));

  // A server that waits for one lock does not notice that its client gave up, and would keep the others.
  const begin = `begin isolation level read committed; set local lock_timeout = ${Math.ceil(timeoutMs)};
    set local idle_in_transaction_session_timeout = '${IDLE_TRANSACTION_S}s'`;

  return {
    async acquire() {
      const client = await pool.connect();
      return remoteSession(
        {
          async query(text, parameters) {
            const { rows, rowCount } = await client.query(text, [...parameters]);
            return { rows: rows ?? [], changed: rowCount ?? 0 };
          },
          release: () => client.release(),
          destroy: () => client.release(true),
        },
        begin,
        timeoutMs,
        signal,
      );
    },
    close: () => pool.end(),
  };
}
