import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";

/** Resolves to the URL of a server of the test's own. `answer` gives `[status, json]` for each request. */
export async function serveJson(answer) {
  const server = createServer(async (request, response) => {
    const [status, json] = answer({ url: request.url, headers: request.headers, body: await text(request) });
    response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(json));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}
