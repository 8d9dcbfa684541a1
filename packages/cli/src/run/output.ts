import type { Result } from "@weir/engine";
import type { StatusLine } from "./status-line.ts";
import type { View } from "./views/view.ts";

/** Whoever read the results has gone, as `head` does. That is no fault. */
export class OutputClosed extends Error {}

const FULL_AT_RESULTS = 512;
const GATHER_MS = 5;
const WRITE_AT_CHARACTERS = 256 * 1024;

/** Queues results, and renders and writes them a piece at a time, each once the last was taken. */
export class ResultOutput {
  readonly #stream: NodeJS.WriteStream;
  readonly #view: View;
  readonly #status: StatusLine;
  readonly #closing = new AbortController();
  #queue: Result[] = [];
  #text: string;
  #timer: NodeJS.Timeout | undefined;
  /** Results that are queued or being written. */
  #unwritten = 0;
  #flushed: Promise<void> = Promise.resolve();

  constructor(stream: NodeJS.WriteStream, view: View, status: StatusLine) {
    this.#stream = stream;
    this.#view = view;
    this.#status = status;
    this.#text = view.header ?? "";
    stream.on("error", (error) => this.#close(error));
  }

  /** Aborted, with the cause, once nothing more can be written. */
  get closed(): AbortSignal {
    return this.#closing.signal;
  }

  get full(): boolean {
    return this.#unwritten >= FULL_AT_RESULTS;
  }

  add(result: Result): void {
    this.#queue.push(result);
    this.#unwritten++;
  }

  /** Resolves once the system has taken all that was added. */
  flush(): Promise<void> {
    if (this.#queue.length > 0) this.#flushed = this.#flushed.then(() => this.#writeQueue());
    return this.#flushed;
  }

  /** Gathers the results of a moment into one write, since each write wakes the reader's process. */
  flushSoon(): void {
    if (this.#queue.length === 0) return;
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      // Closing the output ends the reading, and the failure is reported there.
      this.flush().catch((error) => this.#closing.abort(error));
    }, GATHER_MS);
  }

  /** As `flush`, and writes the header even if no result came. */
  async finish(): Promise<void> {
    await this.flush();
    await this.#write();
  }

  async #writeQueue(): Promise<void> {
    const results = this.#queue;
    this.#queue = [];
    for (const result of results) {
      this.#text += this.#view.render(result);
      if (this.#text.length >= WRITE_AT_CHARACTERS) await this.#write();
    }
    await this.#write();
    this.#unwritten -= results.length;
  }

  async #write(): Promise<void> {
    if (this.#text === "") return;
    const text = this.#view.escape?.(this.#text) ?? this.#text;
    this.#text = "";
    if (this.#stream.isTTY) this.#status.clear();
    const error = await new Promise<Error | null | undefined>((resolve) => this.#stream.write(text, resolve));
    if (error) this.#close(error);
    this.closed.throwIfAborted();
  }

  #close(error: NodeJS.ErrnoException): void {
    const readerLeft = error.code === "EPIPE" || error.code === "ECONNRESET" || error.code === "EOF";
    this.#closing.abort(
      readerLeft ? new OutputClosed() : new Error(`Cannot write the results: ${error.message}`),
    );
  }
}
