import type { MatchResult } from "@weir/engine";

const MOST_SHOWN = 50;

export interface StepEvents {
  step: string;
  count: number;
  /** The first of them. */
  events: readonly unknown[];
}

export function stepEvents(events: MatchResult["events"]): StepEvents[] {
  return Object.entries(events).map(([step, taken = []]) => ({
    step,
    count: taken.length,
    events: taken.slice(0, MOST_SHOWN),
  }));
}
