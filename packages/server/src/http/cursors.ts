import { Refusal } from "../refusal.ts";

export function gapAfter(cursor: number, missed: number) {
  return { missed, next: String(cursor + missed) };
}

export function expiredCursor(cursor: number, missed: number): Refusal {
  const message = `The cursor has expired: the ${missed} results after it are no longer kept.`;
  return new Refusal(410, "cursor-expired", message, gapAfter(cursor, missed));
}

export function unknownCursor(oldest: number): Refusal {
  const message =
    "The cursor lies beyond the newest result. It is another service's, or the state was restored.";
  return new Refusal(410, "cursor-unknown", message, { next: String(oldest) });
}
