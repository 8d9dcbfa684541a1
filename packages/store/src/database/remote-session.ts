import type { Session } from "./driver.ts";

export const CONNECT_TIMEOUT_MS = 5_000;
export const IDLE_CONNECTION_MS = 10_000;
export const POOL_SIZE = 10;
/** The server ends a transaction that is silent for this long, so that a client that vanished keeps no lock. */
export const IDLE_TRANSACTION_S = 120;

export interface RemoteConnection extends Pick<Session, "query" | "release"> {
  /** Closes the socket without a goodbye, and takes the connection out of its pool. */
  destroy(): void;
}

/** A network that drops packets gives no error for minutes, so each statement has a deadline of its own. */
export function remoteSession(connection: RemoteConnection, begin: string, timeoutMs: number): Session {
  let destroyed = false;
  const destroy = () => {
    if (!destroyed) connection.destroy();
    destroyed = true;
  };

  const query: Session["query"] = (text, parameters) =>
    new Promise((resolve, reject) => {
      if (destroyed) throw new Error("the connection was lost.");
      const timer = setTimeout(() => {
        reject(Object.assign(new Error(`no answer within ${timeoutMs} ms.`), { code: "ETIMEDOUT" }));
        destroy();
      }, timeoutMs);
      connection
        .query(text, parameters)
        .then(resolve, reject)
        .finally(() => clearTimeout(timer));
    });

  return {
    query,
    begin: () => query(begin, []),
    commit: () => query("commit", []),
    rollback: () => query("rollback", []).catch(destroy),
    release() {
      if (!destroyed) connection.release();
    },
  };
}
