import { once } from "node:events";
import { request } from "node:http";
import { createInterface } from "node:readline";
import { onTestFinished } from "vitest";

/** A request that is not ended yet, with any headers, also those that `fetch` keeps to itself. */
export function openRequest(url, options = {}) {
  const sent = request(url, { agent: false, ...options });
  const response = once(sent, "response").then(([answer]) => answer);
  response.catch(() => {});
  sent.on("error", () => {});
  onTestFinished(() => void sent.destroy());
  return { sent, response };
}

export async function rawRequest(url, { body, ...options } = {}) {
  const { sent, response } = openRequest(url, options);
  sent.end(body);
  return (await response).resume();
}

/** Collects server-sent events as a browser would. */
export async function subscribe(url, headers = {}) {
  const { sent, response } = openRequest(url, { headers });
  sent.end();
  const stream = { events: [], lastId: undefined, ended: false, close: () => sent.destroy() };
  let fields = {};
  createInterface({ input: await response })
    .on("line", (line) => {
      const [, name, value] = /^(\w+): (.*)$/s.exec(line) ?? [];
      if (name) fields[name] = value;
      if (line !== "") return;
      stream.lastId = fields.id ?? stream.lastId;
      if (fields.data) stream.events.push({ type: fields.event ?? "message", data: JSON.parse(fields.data) });
      fields = {};
    })
    .on("error", () => {})
    .on("close", () => {
      stream.ended = true;
    });
  return stream;
}
