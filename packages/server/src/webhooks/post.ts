import { createHmac } from "node:crypto";
import http from "node:http";
import https from "node:https";
import { digest } from "../digest.ts";
import type { Page } from "../results/feed.ts";
import type { WebhookTarget } from "./targets.ts";

export const WEBHOOK_TIMEOUT_MS = 15_000;

export interface Answer {
  status: number;
  /** In milliseconds; 0 if the receiver named no wait. */
  retryAfter: number;
}

/** Sends one signed page. Follows no redirect, and reads nothing of the answer's body. */
export function postPage(
  target: WebhookTarget,
  after: number,
  page: Page,
  signal: AbortSignal,
): Promise<Answer> {
  const body = bodyOf(after, page);
  const id = `msg_${digest(body).slice(0, 32)}`;
  const timestamp = String(Math.floor(Date.now() / 1000));
  const signature = createHmac("sha256", target.key)
    .update(`${id}.${timestamp}.`)
    .update(body)
    .digest("base64");
  const headers = {
    "user-agent": "weir",
    ...target.headers,
    "content-type": "application/json",
    "content-length": body.length,
    "webhook-id": id,
    "webhook-timestamp": timestamp,
    "webhook-signature": `v1,${signature}`,
  };

  return new Promise((resolve, reject) => {
    const client = target.url.protocol === "https:" ? https : http;
    const request = client.request(target.url, { method: "POST", headers, signal }, (response) => {
      response.on("error", () => {}).resume();
      const retryAfter = 1000 * (Number(response.headers["retry-after"]) || 0);
      resolve({ status: response.statusCode ?? 0, retryAfter });
    });
    const timer = setTimeout(() => request.destroy(new Error("no answer in time")), WEBHOOK_TIMEOUT_MS);
    request.on("close", () => clearTimeout(timer));
    request.on("error", reject);
    request.end(body);
  });
}

function bodyOf(after: number, { results, next, missed }: Page): Buffer {
  const rest = JSON.stringify({
    cursors: results.map(({ cursor }) => String(cursor)),
    next: String(next),
    gap: missed > 0 ? { missed, next: String(after + missed) } : undefined,
  });
  return Buffer.from(`{"results":[${results.map(({ json }) => json).join(",")}],${rest.slice(1)}`);
}
