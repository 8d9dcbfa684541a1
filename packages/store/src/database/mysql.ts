import mysql from "mysql2/promise";
import type { SessionPool } from "./driver.ts";
import { CONNECT_TIMEOUT_MS, IDLE_TRANSACTION_S, POOL_SIZE, remoteSession } from "./remote-session.ts";

/**
 * The server's defaults are not trusted: a lax mode cuts text short in silence, and NO_BACKSLASH_ESCAPES
 * would undo the driver's quoting. Read committed is what PostgreSQL does, and takes no gap locks.
 */
const sessionSettings = (timeoutMs: number) => [
  "set names utf8mb4, session sql_mode = 'STRICT_ALL_TABLES,NO_ENGINE_SUBSTITUTION', session autocommit = 1",
  "set session transaction isolation level read committed",
  // Only MariaDB reads a comment of this form, and only it has the setting.
  `set session innodb_lock_wait_timeout = ${Math.ceil(timeoutMs / 1000)}
    /*M!, session idle_transaction_timeout = ${IDLE_TRANSACTION_S} */`,
];

export function openMysql(url: string, timeoutMs: number): SessionPool {
  const pool = mysql.createPool({
    uri: url,
    connectionLimit: POOL_SIZE,
    connectTimeout: Math.min(CONNECT_TIMEOUT_MS, timeoutMs),
    enableKeepAlive: true,
    jsonStrings: true,
  });
  const prepared = new WeakSet<object>();

  return {
    async acquire() {
      const connection = await pool.getConnection();
      const session = remoteSession(
        {
          async query(text, parameters) {
            const [result] = await connection.query(text, [...parameters]);
            return Array.isArray(result)
              ? { rows: result, changed: 0 }
              : { rows: [], changed: result.affectedRows };
          },
          release: () => connection.release(),
          destroy: () => connection.destroy(),
        },
        "begin",
        timeoutMs,
      );
      if (!prepared.has(connection.connection)) {
        try {
          for (const setting of sessionSettings(timeoutMs)) await session.query(setting, []);
        } catch (error) {
          session.release();
          throw error;
        }
        prepared.add(connection.connection);
      }
      return session;
    },
    // Fails only for a connection that is lost already.
    close: () => pool.end().catch(() => {}),
  };
}
