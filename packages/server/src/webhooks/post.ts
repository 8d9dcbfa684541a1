import { createHmac } from "node:crypto";
import http, { type IncomingHttpHeaders } from "node:http";
import https from "node:https";
import type { Message } from "./message.ts";
import type { WebhookTarget } from "./targets.ts";

export const WEBHOOK_TIMEOUT_MS = 15_000;
const LONGEST_ASKED_WAIT_MS = 24 * 3_600_000;

export interface Answer {
  status: number;
  /** In milliseconds; 0 if the receiver named no wait. */
  retryAfter: number;
}

/** Sends one signed message. Follows no redirect, and reads nothing of the answer's body. */
export function post(target: WebhookTarget, { id, body }: Message, signal: AbortSignal): Promise<Answer> {
  const timestamp = String(Math.floor(Date.now() / 1000));
  const sign = (key: Buffer) =>
    createHmac("sha256", key).update(`${id}.${timestamp}.`).update(body).digest("base64");
  const headers = {
    "user-agent": "weir",
    ...target.headers,
    "content-type": "application/json",
    "content-length": body.length,
    "webhook-id": id,
    "webhook-timestamp": timestamp,
    "webhook-signature": target.keys.map((key) => `v1,${sign(key)}`).join(" "),
  };

  return new Promise((resolve, reject) => {
    const client = target.url.protocol === "https:" ? https : http;
    const request = client.request(target.url, { method: "POST", headers, signal }, (response) => {
      response.on("error", () => {}).resume();
      resolve({ status: response.statusCode ?? 0, retryAfter: askedWait(response.headers, Date.now()) });
    });
    const timer = setTimeout(() => request.destroy(new Error("no answer in time")), WEBHOOK_TIMEOUT_MS);
    request.on("close", () => clearTimeout(timer));
    request.on("error", reject);
    request.end(body);
  });
}

/** Reads `Retry-After`. A date counts from the receiver's own `Date`, since its clock may differ from ours. */
export function askedWait(
  { "retry-after": asked = "", date = "" }: IncomingHttpHeaders,
  now: number,
): number {
  const seconds = Number(asked);
  const wait = Number.isNaN(seconds) ? httpDate(asked) - (httpDate(date) || now) : 1000 * seconds;
  return wait > 0 ? Math.min(Math.ceil(wait), LONGEST_ASKED_WAIT_MS) : 0;
}

/** The oldest of HTTP's three forms names no zone, and means GMT. */
function httpDate(text: string): number {
  return Date.parse(/:\d\d \d{4}$/.test(text) ? `${text} GMT` : text);
}
