import type { EventData } from "@weir/engine";
import type { SampleOptions } from "../worker/sample.ts";
import { requestJson } from "./client.ts";

export interface Access {
  tokenNeeded: boolean;
  role: "admin" | "reader" | "sender" | null;
}

export interface Status {
  version: string;
  name: string;
  status: "running" | "standby" | "recovering" | "stopping";
  totals: Record<
    "events" | "rejected" | "late" | "errors" | "matches" | "timeouts" | "partialMatches",
    number
  >;
  engine: SampleOptions;
  functions: string[];
}

export const getAccess = (signal?: AbortSignal) => requestJson<Access>("v1/access", { signal });

export const getStatus = (signal: AbortSignal) => requestJson<Status>("v1/status", { signal });

export async function getRecentEvents(limit: number, signal?: AbortSignal): Promise<EventData[]> {
  return (await requestJson<{ events: EventData[] }>("v1/events", { query: { limit }, signal })).events;
}
