import type { FastifyReply } from "fastify";

export const STREAM_PATH = "/v1/results/stream";
export const STREAM_HEADERS = {
  "content-type": "text/event-stream",
  "x-accel-buffering": "no",
  connection: "close",
};
export const RECONNECT_SOON = "retry: 1000\n";

/**
 * An `EventSource` gives up for good on any status but 200, and reconnects when a stream ends. So "try again"
 * is said to it with an empty stream. Returns whether the request came from one, and is now answered.
 */
export function askToReconnect(reply: FastifyReply, reason: string): boolean {
  const { routeOptions, headers } = reply.request;
  if (routeOptions.url !== STREAM_PATH || !headers.accept?.includes("text/event-stream")) return false;
  // No blank line follows, since that would end an event and may clear the client's last id.
  reply.code(200).headers(STREAM_HEADERS).send(`: ${reason}\n${RECONNECT_SOON}`);
  return true;
}
