/** A question that an item raised and that the items after it may answer, such as whether 01/02 is in January. */
export interface Doubt<Item> {
  /** Returns whether `later` settled it. */
  look(later: Item): boolean;
  /** Nothing did: settles it by convention, or throws. */
  giveUp(): void;
  /** It only gathers a sample, so a silent source is not waited for long. */
  sampling?: boolean;
}

const MOST_HELD = 50_000;

/** Handles items in order. One that raises a doubt waits, with all after it, and is then handled again. */
export class Lookahead<Item> {
  readonly #handle: (item: Item) => Doubt<Item> | undefined;
  #doubt: Doubt<Item> | undefined;
  #held: Item[] = [];

  constructor(handle: (item: Item) => Doubt<Item> | undefined) {
    this.#handle = handle;
  }

  get holding(): boolean {
    return this.#doubt !== undefined;
  }

  get sampling(): boolean {
    return this.#doubt?.sampling === true;
  }

  take(item: Item): void {
    if (this.#doubt === undefined) {
      this.#doubt = this.#handle(item);
      if (this.#doubt !== undefined) this.#held.push(item);
      return;
    }
    this.#held.push(item);
    if (this.#doubt.look(item)) this.#release();
    else if (this.#held.length >= MOST_HELD) this.settle();
  }

  /** Stops waiting for later items. */
  settle(): void {
    while (this.holding) this.#giveUp();
  }

  /** Makes do with the samples so far. Other doubts stay. */
  endSamples(): void {
    while (this.sampling) this.#giveUp();
  }

  #giveUp(): void {
    this.#doubt?.giveUp();
    this.#release();
  }

  #release(): void {
    const held = this.#held;
    this.#held = [];
    this.#doubt = undefined;
    for (const item of held) this.take(item);
  }
}
