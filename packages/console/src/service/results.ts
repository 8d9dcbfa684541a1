import type { Result } from "@weir/engine";
import type { StoredResult } from "../model/result-table.ts";
import { isRefusal, request, requestJson } from "./client.ts";

const RETRY_MS = 1500;

export type ResultFilter = { rule: string; key: string; type: string };

export interface ResultListener {
  /** What came before the stream began, oldest first. */
  onStart(results: Result[]): void;
  /** As JSON, since most of a fast stream is counted and never shown. */
  onResult(json: string): void;
  onMissed(count: number): void;
  onConnection(error: Error | undefined): void;
}

/** Follows the results until `signal` aborts, going on from its cursor after a break. `EventSource` sends no token. */
export async function followResults(
  filter: ResultFilter,
  last: number,
  listener: ResultListener,
  signal: AbortSignal,
): Promise<void> {
  let after: string | undefined;
  while (!signal.aborted) {
    try {
      if (after === undefined) {
        const call = { query: { ...filter, last }, signal };
        const page = await requestJson<{ results: Result[]; next: string }>("v1/results", call);
        listener.onStart(page.results);
        after = page.next;
      }
      const response = await request("v1/results/stream", { query: { ...filter, after }, signal });
      listener.onConnection(undefined);
      for await (const { id, event, data } of serverEvents(response)) {
        after = id ?? after;
        if (data && event === "gap") listener.onMissed(JSON.parse(data).missed);
        else if (data) listener.onResult(data);
      }
      throw new Error("The service ended the stream.");
    } catch (error) {
      if (signal.aborted) return;
      if (isRefusal(error, "cursor-unknown")) after = undefined;
      listener.onConnection(error as Error);
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
}

async function* serverEvents(response: Response): AsyncGenerator<Partial<Record<string, string>>> {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let read = await reader?.read(); read && !read.done; read = await reader?.read()) {
    const blocks = (rest + read.value).split("\n\n");
    rest = blocks.pop() ?? "";
    for (const block of blocks) {
      const fields = block.split("\n").map((line) => {
        const colon = line.indexOf(":");
        return [line.slice(0, colon), line.slice(colon + 2)];
      });
      yield Object.fromEntries(fields);
    }
  }
}

/** `from` and `to` are ISO 8601, or empty. */
export type ResultSearch = ResultFilter & { from: string; to: string };

export interface ResultPage {
  /** Newest first. */
  rows: StoredResult[];
  /** The cursor of the next older page. Null if there is none. */
  next: string | null;
}

interface Found {
  results: Result[];
  cursors: string[];
  times: number[];
  next: string | null;
}

/** The service bounds the work of one request, so a page may take several. */
export async function searchResults(
  search: ResultSearch,
  before: string | undefined,
  size: number,
  signal: AbortSignal,
): Promise<ResultPage> {
  const rows: StoredResult[] = [];
  let next: string | null | undefined = before;
  while (next !== null && rows.length < size) {
    const query: Record<string, string | number | undefined> = {
      ...search,
      before: next,
      limit: size - rows.length,
    };
    const found: Found = await requestJson("v1/results/search", { query, signal });
    for (const [at, result] of found.results.entries())
      rows.push({ result, cursor: found.cursors[at] ?? "", time: found.times[at] ?? null });
    next = found.next;
  }
  return { rows, next: next ?? null };
}
