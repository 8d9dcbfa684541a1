import mysql, { type SslOptions } from "mysql2/promise";
import type { SessionPool } from "./driver.ts";
import { codeOf } from "./errors.ts";
import { CONNECT_TIMEOUT_MS, IDLE_TRANSACTION_S, POOL_SIZE, remoteSession } from "./remote-session.ts";
import { mysqlTls } from "./tls.ts";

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

const NO_TLS = new Set(["HANDSHAKE_NO_SSL_SUPPORT", "HANDSHAKE_SSL_ERROR"]);

export function openMysql(url: string, timeoutMs: number, signal?: AbortSignal): SessionPool {
  const tls = mysqlTls(url);
  const createPool = (ssl: SslOptions | undefined) =>
    mysql.createPool({
      uri: tls.uri,
      ssl,
      connectionLimit: POOL_SIZE,
      connectTimeout: Math.min(CONNECT_TIMEOUT_MS, timeoutMs),
      enableKeepAlive: true,
      jsonStrings: true,
      // Without TLS, MySQL 8 takes a password only encrypted with its key, unless it has seen it since its start.
      ...(!tls.uri.includes("allowPublicKeyRetrieval=") && { allowPublicKeyRetrieval: true }),
    });
  const pool = createPool(tls.ssl);
  let plainPool: mysql.Pool | undefined;
  const prepared = new WeakSet<object>();

  async function getConnection(): Promise<mysql.PoolConnection> {
    if (plainPool) return plainPool.getConnection();
    try {
      return await pool.getConnection();
    } catch (error) {
      if (!tls.optional || !NO_TLS.has(codeOf(error) ?? "")) throw error;
      plainPool ??= createPool(undefined);
      return plainPool.getConnection();
    }
  }

  return {
    async acquire() {
      const connection = await getConnection();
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
        signal,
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
    async close() {
      // Fails only for a connection that is lost already.
      await Promise.allSettled([pool.end(), plainPool?.end()]);
    },
  };
}
