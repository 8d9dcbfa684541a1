import type { LogEntry, LogLevel } from "./options.ts";

/** Callers pass no URL, header or body: those are where passwords and tokens are. */
export type Log = (level: LogLevel, message: string, fields?: Record<string, unknown>) => void;

export function createLog(write: ((entry: LogEntry) => void) | undefined): Log {
  return (level, message, fields) => write?.({ time: new Date().toISOString(), level, message, ...fields });
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
