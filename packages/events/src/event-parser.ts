import { FormatDetector } from "./detect-format.ts";
import type { FormatParser } from "./reading.ts";
import type { RecordStages } from "./record-stages.ts";
import { NO_BYTES } from "./text/bytes.ts";
import { LineBreakMarker, withoutMarks } from "./text/line-breaks.ts";
import { type Flow, StreamDecoder } from "./text/stream-decoder.ts";

/** How long a live source is given to supply a sample, and to settle a doubt that may end the run. */
const SAMPLE_PATIENCE_MS = 100;
const DOUBT_PATIENCE_MS = 2000;
/** Characters read past a doubt before it is given up, which bounds the memory that held records take. */
const DOUBT_CHARACTERS = 4 * 2 ** 20;

/**
 * A text file's bytes to records, with no I/O: bytes → text → the format's records → `RecordStages`.
 * What comes out does not depend on where the chunks were cut. The calls wait only while a format's code loads.
 */
export class EventParser {
  readonly #stages: RecordStages;
  readonly #decoder: StreamDecoder;
  readonly #breaks = new LineBreakMarker();
  #detector: FormatDetector | undefined;
  #parser: FormatParser | undefined;
  #readInDoubt = 0;

  constructor(stages: RecordStages) {
    this.#stages = stages;
    this.#decoder = new StreamDecoder(stages.reading.options.encoding);
    this.#detector = new FormatDetector(stages.reading);
  }

  /** For how many milliseconds to wait for more input before calling `settle`; undefined if nothing is held. */
  get patience(): number | undefined {
    const sampling = this.#decoder.holding || this.#breaks.holding || this.#stages.times.sampling;
    if (sampling || this.#detector?.text) return SAMPLE_PATIENCE_MS;
    return this.#inDoubt ? DOUBT_PATIENCE_MS : undefined;
  }

  get #inDoubt(): boolean {
    return this.#stages.times.holding || this.#parser?.holding === true;
  }

  async push(chunk: Uint8Array | string): Promise<void> {
    if (typeof chunk !== "string") await this.#decode(chunk, "more");
    else await this.#parse(this.#detector?.text === "" ? chunk.replace(/^\ufeff/, "") : chunk, "more");
    this.#readInDoubt = this.#inDoubt ? this.#readInDoubt + chunk.length : 0;
    if (this.#readInDoubt > DOUBT_CHARACTERS) this.#settleDoubts();
  }

  /** Decides from what has come. */
  async settle(): Promise<void> {
    if (this.patience !== SAMPLE_PATIENCE_MS) return this.#settleDoubts();
    await this.#decode(NO_BYTES, "pause");
    this.#stages.times.endSamples();
  }

  async end(): Promise<void> {
    await this.#decode(NO_BYTES, "end");
    this.#parser?.end();
  }

  #settleDoubts(): void {
    this.#readInDoubt = 0;
    this.#parser?.settle?.();
    this.#stages.times.settle();
  }

  async #decode(bytes: Uint8Array, flow: Flow): Promise<void> {
    const decoder = this.#decoder;
    const { reading } = this.#stages;
    const text = decoder.decode(bytes, flow);
    if (decoder.damaged) reading.damagedEncoding = decoder.encoding;
    await this.#parse(text, flow);
    if (!decoder.guessed) return;
    reading.warnOnce("encoding", {
      message: `The text is not UTF-8, and was read as ${decoder.encoding}.`,
      flags: "If that is wrong, add --encoding.",
      asks: "encoding",
      taken: { encoding: decoder.encoding },
    });
  }

  async #parse(written: string, flow: Flow): Promise<void> {
    let text = this.#breaks.mark(written, flow !== "more");
    if (this.#detector !== undefined) {
      this.#parser = await this.#detector.detect(text, flow);
      if (this.#parser === undefined) return;
      text = this.#detector.text;
      this.#detector = undefined;
    }
    this.#parser?.push(this.#parser.readsMarks ? text : withoutMarks(text));
  }
}
