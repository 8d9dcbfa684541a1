import type { Watcher, WatchOptions } from "./contract.ts";

const DEFAULT_INTERVAL_MS = 500;

type Look = (signal: AbortSignal) => Promise<void>;

export function warn(message: string): void {
  process.emitWarning(message, "WeirWarning");
}

/** Looks for changes again and again, one look at a time, and outlives any that fails. */
export class Poller implements Watcher {
  readonly closed: Promise<unknown>;
  readonly #options: WatchOptions;
  readonly #look: Look;
  readonly #closing = new AbortController();
  #error: Error | undefined;
  #timer: NodeJS.Timeout | undefined;
  #lastLook: Promise<unknown> = Promise.resolve();
  /** A look that has not begun, and so serves everyone who asks meanwhile. */
  #nextLook: Promise<void> | undefined;

  /** The first look must work, so that a wrong path or URL is an error and not a silent watcher. */
  static async start(options: WatchOptions, look: Look): Promise<Poller> {
    const poller = new Poller(options, look);
    await look(poller.#closing.signal);
    poller.#schedule();
    return poller;
  }

  private constructor(options: WatchOptions, look: Look) {
    this.#options = options;
    this.#look = look;
    this.closed = new Promise((resolve) => this.#closing.signal.addEventListener("abort", resolve));
  }

  get error(): Error | undefined {
    return this.#error;
  }

  refresh(): Promise<void> {
    if (!this.#nextLook) {
      this.#nextLook = this.#lastLook.then(() => this.#lookNow());
      this.#lastLook = this.#nextLook.catch(() => {});
    }
    return this.#nextLook;
  }

  /** Looks now, for a caller that does not wait. A failure goes to `onError` alone. */
  wake(): void {
    this.refresh().catch(() => {});
  }

  async close(): Promise<void> {
    clearTimeout(this.#timer);
    this.#closing.abort();
  }

  async #lookNow(): Promise<void> {
    const { signal } = this.#closing;
    const { onError = ({ message }) => warn(`Rules are not being updated. ${message}`), onRecover } =
      this.#options;
    const before = this.#error;
    this.#nextLook = undefined;
    clearTimeout(this.#timer);
    if (signal.aborted) return;
    try {
      await this.#look(signal);
      this.#error = undefined;
    } catch (thrown) {
      if (signal.aborted) return;
      this.#error = thrown instanceof Error ? thrown : new Error(String(thrown));
      if (this.#error.message !== before?.message) onError(this.#error);
      throw this.#error;
    } finally {
      this.#schedule();
    }
    if (before) onRecover?.();
  }

  #schedule(): void {
    if (this.#closing.signal.aborted) return;
    this.#timer = setTimeout(() => this.wake(), this.#options.interval ?? DEFAULT_INTERVAL_MS);
  }
}
