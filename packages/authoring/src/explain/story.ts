import { canonicalJson } from "@weir/conditions";
import type { EventRef, RuleExplanation, StoryEntry } from "./explanation.ts";

const MOST_ATTEMPTS_LISTED = 20;

/** The first entries of a story. What happens alike to several attempts at one moment is one entry. */
export class Story {
  readonly #room: number;
  readonly #entries: StoryEntry[] = [];
  /** The entries of the present moment, by what they say. */
  readonly #recent = new Map<string, StoryEntry>();
  #time: number | null | undefined;
  #omitted = 0;

  constructor(room: number) {
    this.#room = room;
  }

  add(entry: Omit<StoryEntry, "attempts">, attempt?: number): void {
    if (entry.time !== this.#time || entry.type === "offered") this.#recent.clear();
    this.#time = entry.time;
    const isFull = this.#entries.length >= this.#room;
    if (isFull && this.#recent.size === 0) {
      this.#omitted++;
      return;
    }

    const said = canonicalJson({ ...entry, event: entry.event?.number, starts: attempt === undefined });
    let kept = this.#recent.get(said);
    if (!kept && isFull) this.#omitted++;
    else if (!kept) {
      kept = { ...entry, attempts: [] };
      this.#entries.push(kept);
      this.#recent.set(said, kept);
    }
    if (!kept || attempt === undefined || kept.attempts.length >= MOST_ATTEMPTS_LISTED) return;
    if (!kept.attempts.includes(attempt)) kept.attempts.push(attempt);
  }

  told(): RuleExplanation["story"] {
    const byEvent = new Map<EventRef, StoryEntry[]>();
    for (const entry of this.#entries) {
      if (entry.event && !byEvent.get(entry.event)?.push(entry)) byEvent.set(entry.event, [entry]);
    }
    for (const entries of byEvent.values()) markRoutine(entries);
    return { entries: this.#entries, omitted: this.#omitted };
  }
}

/** Decides which refusals of one event are worth telling. An event that did nothing always gets its reason. */
function markRoutine(entries: readonly StoryEntry[]): void {
  const refusals = entries.filter(({ type }) => type === "refused");
  if (entries.some(({ type }) => type === "took")) {
    for (const refusal of refusals) if (refusal.attempts.length === 0) refusal.routine = true;
  } else if (entries.every(({ type, routine }) => routine || type === "offered")) {
    const oneForEachStep = new Map(refusals.map((refusal) => [refusal.step, refusal]));
    for (const refusal of oneForEachStep.values()) refusal.routine = undefined;
  }
}
