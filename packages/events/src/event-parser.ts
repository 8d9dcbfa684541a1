import { CsvParser } from "./csv/csv-parser.ts";
import { FormatDetector } from "./detect-format.ts";
import { Lookahead } from "./lookahead.ts";
import type { ReadOptions } from "./read-options.ts";
import { type FormatParser, Reading } from "./reading.ts";
import { type EventRecord, readError } from "./records.ts";
import { NO_BYTES } from "./text/bytes.ts";
import { type Flow, StreamDecoder } from "./text/stream-decoder.ts";
import { TimeStamper } from "./time/time-stamper.ts";

/** How long a live source is given to supply a sample, and to settle a doubt that may end the run. */
const SAMPLE_PATIENCE_MS = 100;
const DOUBT_PATIENCE_MS = 2000;
/** Characters read past a doubt before it is given up, which bounds the memory that held records take. */
const DOUBT_CHARACTERS = 4 * 2 ** 20;

/**
 * One file's bytes to records, with no I/O: bytes → text → the format's records → times → `check`.
 * What comes out does not depend on where the chunks were cut.
 */
export class EventParser {
  readonly #reading: Reading;
  readonly #decoder: StreamDecoder;
  readonly #times: Lookahead<EventRecord>;
  #detector: FormatDetector | undefined;
  #parser: FormatParser | undefined;
  #records: EventRecord[] = [];
  #afterCarriageReturn = false;
  #readInDoubt = 0;

  constructor(options: ReadOptions) {
    this.#reading = new Reading(options, (record) => this.#times.take(record));
    this.#decoder = new StreamDecoder(options.encoding);
    this.#detector = new FormatDetector(this.#reading);
    const stamper = options.processingTime ? undefined : new TimeStamper(this.#reading);
    const { check } = options;
    this.#times = new Lookahead((record) => {
      if (record.type === "error") return void this.#records.push(record);
      const fault = check?.(record.event, this.#parser instanceof CsvParser);
      if (fault !== undefined)
        return void this.#records.push(readError(record, "unreadable-event", fault, record.event));
      const stamped = stamper === undefined ? record : stamper.stamp(record);
      return "giveUp" in stamped ? stamped : void this.#records.push(stamped);
    });
  }

  /** For how many milliseconds to wait for more input before calling `settle`; undefined if nothing is held. */
  get patience(): number | undefined {
    if (this.#decoder.holding || this.#detector?.text) return SAMPLE_PATIENCE_MS;
    return this.#inDoubt ? DOUBT_PATIENCE_MS : undefined;
  }

  get #inDoubt(): boolean {
    return this.#times.holding || this.#parser?.holding === true;
  }

  push(chunk: Uint8Array | string): void {
    if (typeof chunk !== "string") this.#decode(chunk, "more");
    else this.#parse(this.#detector?.text === "" ? chunk.replace(/^\ufeff/, "") : chunk, "more");
    this.#readInDoubt = this.#inDoubt ? this.#readInDoubt + chunk.length : 0;
    if (this.#readInDoubt > DOUBT_CHARACTERS) this.#settleDoubts();
  }

  /** Decides from what has come. */
  settle(): void {
    if (this.patience === SAMPLE_PATIENCE_MS) this.#decode(NO_BYTES, "pause");
    else this.#settleDoubts();
  }

  end(): void {
    this.#decode(NO_BYTES, "end");
    this.#parser?.end();
    this.#times.settle();
  }

  /** The records since the last call. Those before a refusal are still here after it was thrown. */
  take(): EventRecord[] {
    const records = this.#records;
    this.#records = [];
    return records;
  }

  #settleDoubts(): void {
    this.#readInDoubt = 0;
    this.#parser?.settle?.();
    this.#times.settle();
  }

  #decode(bytes: Uint8Array, flow: Flow): void {
    const decoder = this.#decoder;
    const text = decoder.decode(bytes, flow);
    if (decoder.damaged) this.#reading.damagedEncoding = decoder.encoding;
    this.#parse(text, flow);
    if (!decoder.guessed) return;
    const message = `The text is not UTF-8, and was read as ${decoder.encoding}. If that is wrong, add --encoding.`;
    this.#reading.warnOnce("encoding", message);
  }

  #parse(written: string, flow: Flow): void {
    let text = this.#afterCarriageReturn && written[0] === "\n" ? written.slice(1) : written;
    if (written !== "") this.#afterCarriageReturn = written.endsWith("\r");
    if (text.includes("\r")) text = text.replace(/\r\n?/g, "\n");
    if (this.#detector !== undefined) {
      this.#parser = this.#detector.detect(text, flow);
      if (this.#parser === undefined) return;
      text = this.#detector.text;
      this.#detector = undefined;
    }
    this.#parser?.push(text);
  }
}
