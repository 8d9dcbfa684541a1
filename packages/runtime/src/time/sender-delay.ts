/** A batch that is older than this is a backlog, and says nothing about how live senders batch. */
export const LONGEST_DELAY_MS = 120_000;

/** A period ends only after all three, so that neither a quiet night nor a busy prompt sender erases a delay. */
const PERIOD_BATCHES = 10;
const PERIOD_DELAYS = 5;
const SHORTEST_PERIOD_MS = 30_000;

export interface SavedDelay {
  /** The longest delay in the period before this one, and in this one. */
  previous: number;
  current: number;
  periodStart: number;
  batches: number;
}

/** The longest that senders have lately held an event back. A delay is remembered for one to two periods. */
export class SenderDelay {
  readonly #state: SavedDelay;

  constructor(saved: SavedDelay = { previous: 0, current: 0, periodStart: 0, batches: 0 }) {
    this.#state = { ...saved };
  }

  get longest(): number {
    return Math.max(this.#state.previous, this.#state.current);
  }

  learn(delay: number, now: number): void {
    if (!(delay <= LONGEST_DELAY_MS)) return;
    const state = this.#state;
    const period = Math.max(SHORTEST_PERIOD_MS, PERIOD_DELAYS * this.longest);
    // The distance is absolute, since a clock can be set back.
    if (state.batches >= PERIOD_BATCHES && Math.abs(now - state.periodStart) >= period) {
      state.previous = state.current;
      state.current = 0;
      state.batches = 0;
    }
    if (state.batches++ === 0) state.periodStart = now;
    state.current = Math.max(state.current, delay);
  }

  save(): SavedDelay {
    return { ...this.#state };
  }
}
