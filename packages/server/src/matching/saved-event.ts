import type { EventData } from "@weir/engine";

/** An event in a checkpoint: itself, or its JSON as text if `JSON.stringify` would change one of its numbers. */
export type SavedEvent = EventData | string;

export function saveEvent(event: EventData): SavedEvent {
  return survivesJson(event) ? event : exactJson(event);
}

export function restoreEvent(saved: SavedEvent): EventData {
  return typeof saved === "string" ? JSON.parse(saved) : saved;
}

function survivesJson(value: unknown): boolean {
  if (typeof value === "number") return Number.isFinite(value) && !Object.is(value, -0);
  return typeof value !== "object" || value === null || Object.values(value).every(survivesJson);
}

/** For values that were parsed from JSON, which can hold an infinity but no NaN. */
function exactJson(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(exactJson)}]`;
  if (typeof value === "object" && value !== null) {
    return `{${Object.entries(value).map(([name, item]) => `${JSON.stringify(name)}:${exactJson(item)}`)}}`;
  }
  if (survivesJson(value)) return JSON.stringify(value);
  return value === 0 ? "-0" : String(value).replace("Infinity", "1e999");
}
