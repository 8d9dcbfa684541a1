import { canonicalJson } from "../canonical-json.ts";
import type { RuleExplanation, StoryEntry } from "./explanation.ts";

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
    return { entries: this.#entries, omitted: this.#omitted };
  }
}
