import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";

/** A webhook's receiver on loopback. `answer(request)` gives its status or `[status, headers]`, and may take its time. */
export async function receiver(answer = () => 204) {
  const own = {
    url: "",
    answer,
    attempts: [],
    accepted: [],
    results: () => own.accepted.flatMap(({ results }) => results),
  };
  const server = createServer(async (request, response) => {
    const body = await text(request).catch(() => undefined);
    if (body === undefined) return;
    const attempt = {
      headers: request.headers,
      path: request.url,
      body,
      at: performance.now(),
      ...JSON.parse(body),
    };
    own.attempts.push(attempt);
    const [status, headers] = [await own.answer(attempt)].flat();
    if (status < 300) own.accepted.push(attempt);
    response.writeHead(status, { location: "/elsewhere", ...headers }).end();
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => {
    server.close().closeAllConnections();
  });
  own.url = `http://127.0.0.1:${server.address().port}/hook`;
  return own;
}
