import type { Diagnostic } from "@weir/rule-schema";
import { readStored, writeStored } from "../ui/storage.ts";

export class ServiceError extends Error {
  /** The service's own, or `unreachable`. */
  readonly code: string;
  readonly diagnostics: Diagnostic[];

  constructor(refusal: { code: string; message: string; diagnostics?: Diagnostic[] }) {
    const { code, message, diagnostics = [] } = refusal;
    super([message, ...diagnostics.map((found) => found.message)].join("\n"));
    this.code = code;
    this.diagnostics = diagnostics;
  }
}

export const isRefusal = (error: unknown, code: string): boolean =>
  error instanceof ServiceError && error.code === code;

/** Fires `refused` when the service no longer takes the token. */
export const tokenEvents = new EventTarget();

// Kept for the tab only, so that closing it signs out.
let token = readStored<string>("sessionStorage", "token");

export function setToken(next: string | undefined): void {
  token = next;
  writeStored("sessionStorage", "token", next);
}

export interface Call {
  method?: string;
  /** Empty values are left out. */
  query?: Record<string, string | number | boolean | undefined>;
  headers?: Record<string, string>;
  body?: unknown;
  signal?: AbortSignal;
}

/** `path` is relative to the page, which a proxy may serve under a path of its own. */
export async function request(
  path: string,
  { query = {}, headers, body, ...init }: Call = {},
): Promise<Response> {
  const url = new URL(path, location.href);
  for (const [name, value] of Object.entries(query)) if (value) url.searchParams.set(name, String(value));
  const response = await fetch(url, {
    ...init,
    cache: "no-store",
    body: JSON.stringify(body),
    headers: {
      ...(body !== undefined && { "content-type": "application/json" }),
      ...(token && { authorization: `Bearer ${token}` }),
      ...headers,
    },
  }).catch(() => {
    throw new ServiceError({ code: "unreachable", message: "The service cannot be reached." });
  });
  if (response.ok) return response;
  if (response.status === 401) tokenEvents.dispatchEvent(new Event("refused"));
  const refusal = await response.json().catch(() => ({}));
  throw new ServiceError({ code: "failed", message: `The service answered ${response.status}.`, ...refusal });
}

export async function requestJson<Answer>(path: string, call?: Call): Promise<Answer> {
  return (await request(path, call)).json();
}
