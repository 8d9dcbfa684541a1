import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { WorkerError } from "./client/client.ts";
import type { Metrics } from "./metrics.ts";

export interface Health {
  /** `ok` while the group confirms this worker. `restoring` also answers 200. */
  status: "ok" | "restoring" | "disconnected" | "stopping";
  /** The input partitions that this worker has. */
  partitions: number[];
}

export async function serveStatus(port: number, host: string, health: () => Health, metrics: Metrics) {
  const server = createServer(async (request, response) => {
    const answer = (status: number, type: string, body: string) =>
      response.writeHead(status, { "content-type": type }).end(body);
    const path = request.url?.split("?")[0];
    if (path === "/metrics") answer(200, metrics.contentType, await metrics.text());
    else if (path === "/healthz") {
      const now = health();
      answer(
        now.status === "ok" || now.status === "restoring" ? 200 : 503,
        "application/json",
        JSON.stringify(now),
      );
    } else answer(404, "text/plain", "There are /healthz and /metrics.\n");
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
