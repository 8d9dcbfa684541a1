import { isObject } from "@weir/rule-schema";
import type { Findings } from "../findings.ts";

const UNITS = { DAYS: 86_400_000, HOURS: 3_600_000, MINUTES: 60_000, SECONDS: 1000, MILLISECONDS: 1 };

export interface Window {
  scope: "rule" | "step";
  milliseconds: number;
  path: string;
}

/** A `{ unit, size }` in milliseconds. */
export function readTime(time: unknown, path: string, findings: Findings): number | undefined {
  if (!isObject(time)) return findings.invalid(path, 'A time must be an object with "unit" and "size".');
  const unit = findings.lookUp(UNITS, time.unit, `${path}/unit`, "unit of time");
  const { size } = time;
  if (typeof size !== "number" || !(size > 0))
    return findings.invalid(`${path}/size`, 'A time needs a "size" above zero.');
  return unit === undefined ? undefined : unit * size;
}

export function readWindow(window: unknown, path: string, findings: Findings): Window | undefined {
  if (window == null) return undefined;
  if (!isObject(window)) return findings.invalid(path, 'A window must be an object with "type" and "time".');
  const scopes = { FIRST_AND_LAST: "rule", PREVIOUS_AND_CURRENT: "step" } as const;
  const scope = findings.lookUp(scopes, window.type, `${path}/type`, "type of window");
  const milliseconds = readTime(window.time, `${path}/time`, findings);
  return scope === undefined || milliseconds === undefined ? undefined : { scope, milliseconds, path };
}

export function shorter(a: number | undefined, b: number | undefined): number | undefined {
  return a === undefined || b === undefined ? (a ?? b) : Math.min(a, b);
}
