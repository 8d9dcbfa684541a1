import type { RuleCounters } from "@weir/engine";
import type { Diagnostic, DocumentKind } from "@weir/rule-schema";
import { formatJson } from "../model/json-text.ts";
import { request, requestJson } from "./client.ts";

export interface RuleStatus {
  id: string;
  kind: DocumentKind;
  version: number;
  etag: string;
  state: "enabled" | "disabled" | "invalid";
  description?: string;
  runningVersion: number | null;
  diagnostics: Diagnostic[];
  counters: RuleCounters | null;
  /** The ids of the rules and conditions that read it. */
  readers?: string[];
  /** How many a list has. */
  items?: number;
  quarantine?: { since: string; reason: string } | null;
  /** The shares are of all rules, from 0 to 1. A standby has no figures. */
  cost?: { work: number; held: number; workShare: number; heldShare: number };
}

/** A rule as the service holds it. Another program may have stored text that is not JSON. */
export interface StoredRule {
  id: string;
  etag: string;
  text: string;
}

export interface RuleChanged {
  id: string;
  version?: number;
  etag?: string;
  outcome: "added" | "updated" | "restarted" | "removed" | "unchanged" | "pending";
  dropped: number;
  draining: number;
}

export interface RuleVersion {
  version: number;
  time: string;
  author: string | null;
  note: string | null;
  action: "created" | "updated" | "removed";
  document: unknown;
  /** Of a list: how many items came and went. `differences` holds the first of them. */
  added?: number;
  removed?: number;
  differences?: { path: string; before?: unknown; after?: unknown }[];
}

export interface Validation {
  valid: boolean;
  diagnostics: Diagnostic[];
  change: { keepsPartialMatches: boolean; partialMatches: number } | null;
}

/** Every change names the version that it replaces, or with no `etag` that there is none: nothing is overwritten. */
export interface Change {
  etag: string | undefined;
  drain?: boolean;
  author?: string;
  note?: string;
}

const pathOf = (id: string): string => `v1/rules/${encodeURIComponent(id)}`;

function change(
  method: string,
  path: string,
  { etag, ...query }: Change,
  body?: unknown,
): Promise<RuleChanged> {
  const headers = { [etag ? "if-match" : "if-none-match"]: etag ?? "*" };
  return requestJson(path, { method, query, headers, body });
}

export async function listRules(signal?: AbortSignal): Promise<RuleStatus[]> {
  return (await requestJson<{ rules: RuleStatus[] }>("v1/rules", { signal })).rules;
}

export async function getRule(id: string, signal?: AbortSignal): Promise<StoredRule> {
  const response = await request(pathOf(id), { signal });
  const isJson = response.headers.get("content-type")?.includes("json");
  const text = isJson ? formatJson(await response.json()) : await response.text();
  // A proxy that compresses marks the ETag as weak.
  return { id, etag: response.headers.get("etag")?.replace(/^W\//, "") ?? "", text };
}

export const getDocumentFile = async (id: string, signal?: AbortSignal): Promise<Blob> =>
  (await request(pathOf(id), { signal })).blob();

export async function getHistory(id: string, limit: number, signal: AbortSignal): Promise<RuleVersion[]> {
  const call = { query: { limit }, signal };
  return (await requestJson<{ versions: RuleVersion[] }>(`${pathOf(id)}/history`, call)).versions;
}

export const putRule = (id: string, document: unknown, how: Change) =>
  change("PUT", pathOf(id), how, document);

export const removeRule = (id: string, how: Change) => change("DELETE", pathOf(id), how);

export const rollBack = (id: string, version: number, how: Change) =>
  change("POST", `${pathOf(id)}/rollback`, how, { version });

export const setEnabled = (ids: string[], enabled: boolean, query: Omit<Change, "etag">) =>
  requestJson<{ changes: RuleChanged[] }>("v1/rules/enabled", {
    method: "POST",
    query,
    body: { ids, enabled },
  });

export const liftQuarantine = (id: string) => request(`${pathOf(id)}/quarantine`, { method: "DELETE" });

/** How many of a rule's partial matches have all their events, and wait only for time to pass. */
export async function countWaitingMatches(id: string, signal: AbortSignal): Promise<number> {
  return (
    (await requestJson<{ waitingMatches?: number }>(`${pathOf(id)}/status`, { signal })).waitingMatches ?? 0
  );
}

export const validateOnService = (document: unknown, signal: AbortSignal) =>
  requestJson<Validation>("v1/validate", { method: "POST", body: document, signal });
