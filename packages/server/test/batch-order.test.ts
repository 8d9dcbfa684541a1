import { connect } from "node:net";
import { expect, test } from "vitest";
import { eventually, PAID, serve } from "./support/serve.ts";

/** One write on one connection, so that the batches arrive together. Gives each one's count of late events. */
async function sendTogether(service, starts) {
  await service.putRule(PAID);
  const { host, hostname, port } = new URL(service.url);
  const requests = starts.map((start) => {
    const body = JSON.stringify(Array.from({ length: 300 }, (_, n) => ({ timestamp: start + n })));
    return `POST /v1/events HTTP/1.1\r\nHost: ${host}\r\nContent-Length: ${body.length}\r\n\r\n${body}`;
  });
  const socket = connect(Number(port), hostname);
  let answers = "";
  socket.on("data", (bytes) => {
    answers += bytes;
  });
  socket.write(requests.join(""));
  const late = () => [...answers.matchAll(/"late":(\d+)\D/g)].map(([, count]) => Number(count));
  await eventually(() => late().length === starts.length);
  socket.destroy();
  return late();
}

test("with lateness, batches that arrive together are taken by their time", async () => {
  expect(await sendTogether(await serve({ lateness: 1 }), [3000, 1000, 2000])).toEqual([0, 0, 0]);
});

test("without lateness, they are taken as they arrived", async () => {
  expect(await sendTogether(await serve(), [2000, 1000, 3000])).toEqual([0, 300, 0]);
});
