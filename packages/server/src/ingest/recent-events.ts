import { parseJson } from "@weir/events";
import { type EventsEntry, NOT_TAKEN } from "../matching/entries.ts";

const MAX_EVENTS = 10_000;
const MAX_CHARACTERS = 2 ** 23;

type Kept = Pick<EventsEntry, "json" | "times">;

/** The latest batches, for trying rules. They are kept as text, so that parsed events can die young. */
export class RecentEvents {
  readonly #batches = new Set<Kept>();
  #events = 0;
  #characters = 0;

  add({ json, times }: EventsEntry): void {
    if (times.every((time) => time === NOT_TAKEN)) return;
    this.#batches.add({ json, times });
    this.#events += times.length;
    this.#characters += json.length;
    if (this.#events < 2 * MAX_EVENTS && this.#characters <= MAX_CHARACTERS) return;
    for (const oldest of this.#batches) {
      const needed = this.#events - oldest.times.length < MAX_EVENTS && this.#characters <= MAX_CHARACTERS;
      if (needed || this.#batches.size === 1) break;
      this.#batches.delete(oldest);
      this.#events -= oldest.times.length;
      this.#characters -= oldest.json.length;
    }
  }

  /** Oldest first. */
  latest(limit: number): unknown[] {
    const found: unknown[][] = [];
    let count = 0;
    for (const { json, times } of [...this.#batches].reverse()) {
      if (count >= limit) break;
      const values = parseJson(json, Number.POSITIVE_INFINITY) as unknown[];
      const taken = values.filter((_, index) => times[index] !== NOT_TAKEN);
      found.push(taken);
      count += taken.length;
    }
    return found.reverse().flat().slice(-limit);
  }
}
