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

function noAnswer(timeoutMs: number): Error {
  return Object.assign(new Error(`no answer within ${timeoutMs} ms.`), { code: "ETIMEDOUT" });
}

/** A network that drops packets gives no error for minutes, so each statement has a deadline of its own. */
export function remoteSession(
  connection: RemoteConnection,
  begin: string,
  timeoutMs: number,
  signal: AbortSignal | undefined,
): Session {
  let destroyed = false;
  const destroy = () => {
    if (!destroyed) connection.destroy();
    destroyed = true;
  };

  const query: Session["query"] = (text, parameters) =>
    new Promise((resolve, reject) => {
      if (signal?.aborted) destroy();
      if (destroyed) throw signal?.reason ?? new Error("the connection was lost.");
      const settle = () => {
        clearTimeout(timer);
        signal?.removeEventListener("abort", giveUp);
      };
      const giveUp = () => {
        settle();
        reject(signal?.reason ?? noAnswer(timeoutMs));
        destroy();
      };
      const timer = setTimeout(giveUp, timeoutMs);
      signal?.addEventListener("abort", giveUp);
      connection.query(text, parameters).then(resolve, reject).finally(settle);
    });

  return {
    query,
    begin: () => query(begin, []),
    commit: () => query("commit", []),
    rollback: () => query("rollback", []).catch(destroy),
    release() {
      if (signal?.aborted) destroy();
      if (!destroyed) connection.release();
    },
  };
}
