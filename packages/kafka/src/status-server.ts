import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { WorkerError } from "./client/client.ts";
import type { Metrics } from "./metrics.ts";

export interface Health {
  /** `ok` while the group confirms this worker and its partitions make progress. `restoring` also answers 200. */
  status: "ok" | "restoring" | "failing" | "disconnected" | "stopping";
  /** The numbers of the partitions that this worker has. */
  partitions: number[];
  /** Why partitions stand still, if any do. */
  faults?: { topic: string; partition: number; message: string }[];
  /** The rules that are quarantined in this worker's partitions, if any are. */
  quarantined?: { rule: string; topic: string; partition: number; since: number; reason: string }[];
}

export interface Status {
  health(): Health;
  liftQuarantine(rule: string): boolean;
}

const QUARANTINE_PATH = /^\/rules\/([^/]+)\/quarantine$/;

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export async function serveStatus(
  port: number,
  host: string,
  { health, liftQuarantine }: Status,
  metrics: Metrics,
) {
  const server = createServer(async (request, response) => {
    const answer = (status: number, type: string, body: string) =>
      response.writeHead(status, { "content-type": type }).end(body);
    const path = request.url?.split("?")[0];
    const rule = request.method === "DELETE" ? QUARANTINE_PATH.exec(path ?? "")?.[1] : undefined;
    if (rule !== undefined) {
      if (liftQuarantine(decoded(rule))) response.writeHead(204).end();
      else answer(404, "text/plain", "This worker has no such rule in quarantine.\n");
    } else if (path === "/metrics") answer(200, metrics.contentType, await metrics.text());
    else if (path === "/healthz") {
      const now = health();
      answer(
        now.status === "ok" || now.status === "restoring" ? 200 : 503,
        "application/json",
        JSON.stringify(now),
      );
    } else answer(404, "text/plain", "There are /healthz, /metrics and DELETE /rules/ID/quarantine.\n");
  });
  await once(server.listen(port, host), "listening").catch((error: Error) => {
    throw new WorkerError(`Cannot serve /healthz and /metrics on ${host}:${port}. ${error.message}`);
  });
  const address = host.includes(":") ? `[${host}]` : host;
  return {
    url: `http://${address}:${(server.address() as AddressInfo).port}`,
    close(): void {
      server.close();
      server.closeAllConnections();
    },
  };
}
