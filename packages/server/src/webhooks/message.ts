import { digest } from "../digest.ts";
import type { Page } from "../results/feed.ts";
import type { WebhookTarget } from "./targets.ts";

/** What one request carries. Every attempt sends the same id and body. */
export interface Message {
  id: string;
  body: Buffer;
  /** The number of each result in it. */
  cursors: number[];
  /** Where the webhook stands once this is delivered. */
  next: number;
}

/** Undefined for a page of which the receiver need not hear. The same page always gives the same message. */
export function messageOf({ template }: WebhookTarget, after: number, page: Page): Message | undefined {
  const [first] = page.results;
  if (!first && (template || page.missed === 0)) return undefined;
  const batch = batchOf(after, page);
  const filled = first && template?.({ ...JSON.parse(first.json), cursor: String(first.cursor) });
  return {
    // A template may give two results the same body, so the id comes from the results themselves.
    id: `msg_${digest(template ? `${first?.cursor}\n${first?.json}` : batch).slice(0, 32)}`,
    body: Buffer.from(template ? JSON.stringify(filled) : batch),
    cursors: page.results.map(({ cursor }) => cursor),
    next: page.next,
  };
}

function batchOf(after: number, { results, next, missed }: Page): string {
  const rest = JSON.stringify({
    cursors: results.map(({ cursor }) => String(cursor)),
    next: String(next),
    gap: missed > 0 ? { missed, next: String(after + missed) } : undefined,
  });
  return `{"results":[${results.map(({ json }) => json).join(",")}],${rest.slice(1)}`;
}
