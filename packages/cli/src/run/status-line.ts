import { counted } from "@weir/authoring";
import { terminalSafe } from "@weir/events";

const FIRST_DRAWN_MS = 700;
const REDRAWN_MS = 100;
const BAR_CELLS = 24;

/** Standard error: messages, and on a terminal a progress bar that makes way for them. */
export class StatusLine {
  readonly #stream: NodeJS.WriteStream;
  readonly #started = performance.now();
  #nextDraw = this.#started + FIRST_DRAWN_MS;
  #drawn = false;

  constructor(stream: NodeJS.WriteStream) {
    this.#stream = stream;
    // With `2>&1 | head`, this pipe closes too, and there is nobody left to tell.
    stream.on("error", () => undefined);
  }

  /** Writes one line, which may hold users' text. */
  say(line: string): void {
    this.write(terminalSafe(line));
  }

  /** Writes lines that are already safe, and may be coloured. */
  write(text: string): void {
    this.clear();
    this.#stream.write(`${text}\n`);
  }

  clear(): void {
    if (this.#drawn) this.#stream.write("\r\x1b[K");
    this.#drawn = false;
  }

  /** Draws nothing for a pipe, whose length is not known, or for a file that is read in a moment. */
  progress(read: number, total: number | undefined, events: number): void {
    if (!this.#stream.isTTY || !total || process.env.TERM === "dumb") return;
    const now = performance.now();
    if (now < this.#nextDraw) return;
    this.#nextDraw = now + REDRAWN_MS;
    const share = Math.min(read / total, 1);
    const bar = "█".repeat(Math.round(share * BAR_CELLS)).padEnd(BAR_CELLS, "░");
    const left = Math.ceil((((now - this.#started) / 1000) * (1 - share)) / share);
    const parts = [
      `${bar} ${Math.floor(share * 100)}%`,
      events > 0 ? counted(events, "event") : `${Math.round(read / 1e6)} MB`,
      left < 120 ? `${left} s left` : `${Math.round(left / 60)} min left`,
    ];
    this.#stream.write(`\r${parts.join("  ").slice(0, (this.#stream.columns || 80) - 1)}\x1b[K`);
    this.#drawn = true;
  }
}
