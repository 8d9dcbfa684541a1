import { isUtf8 } from "node:buffer";
import { keyText } from "@weir/conditions";
import type { Result } from "@weir/engine";
import { type OutgoingRecord, RECORD_OVERHEAD_BYTES, type TopicPartition } from "../client/client.ts";
import { type Layout, sourceName } from "../layout.ts";
import { jsonOf } from "../matching/lines.ts";
import type { DeadLetter, Output } from "../matching/processor.ts";
import { bundleHeader } from "../matching/repartition-processor.ts";
import type { Settings } from "../options.ts";
import { partitionOf } from "../partitioner.ts";

/** What one transaction is to publish. */
export interface Mail {
  records: OutgoingRecord[];
  results: { rule: string; type: string }[];
  deadLetters: Pick<DeadLetter, "reason" | "message" | "offset" | "lateBy">[];
  /** Records without a value, which were passed over. */
  tombstones: number;
}

/** Lines for one partition of the repartition topic, which travel as one record. */
interface Bundle {
  lines: string[];
  size: number;
}

const BUNDLE_CHARACTERS = 2 ** 18;
const UTF8_BYTES_PER_CHARACTER = 3;
/** The header may hold the name of a topic. */
const BUNDLE_HEADER_BYTES = 288;
/** JSON may write a byte as six, and a letter's key and message need room too. */
const LETTER_SHARE = 8;
const LETTER_KEY_BYTES = 1024;

const emptyMail = (): Mail => ({ records: [], results: [], deadLetters: [], tombstones: 0 });

function recordKeyOf(result: Result): Buffer | null {
  const key = "key" in result ? result.key : undefined;
  const text = Array.isArray(key) ? JSON.stringify(key.map((part) => keyText(part))) : keyText(key);
  return text === undefined ? null : Buffer.from(text);
}

/** As text if it is text, and cut to `most` bytes. */
function letterField(name: string, content: Buffer | string | null | undefined, most: number): object {
  if (content === undefined || content === null) return { [name]: null };
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  const [field, encoding] = isUtf8(bytes) ? [name, "utf8" as const] : [`${name}Base64`, "base64" as const];
  return { [field]: bytes.toString(encoding, 0, most), ...(bytes.length > most && { truncated: true }) };
}

/** Turns one partition's output into records, none of them larger than its topic takes. */
export class Outbox implements Output {
  readonly #settings: Pick<Settings, "topics" | "log">;
  readonly #layout: Layout;
  readonly #origin: TopicPartition;
  readonly #bundles = new Map<number, Bundle>();
  #mail = emptyMail();
  /** Roughly the bytes that wait. */
  size = 0;
  /** Set during replay. */
  muted = false;

  constructor(settings: Pick<Settings, "topics" | "log">, layout: Layout, origin: TopicPartition) {
    this.#settings = settings;
    this.#layout = layout;
    this.#origin = origin;
  }

  /** The bytes that one record's key and value may have together. */
  roomIn(topic: string): number {
    return (this.#layout.batchBytes.get(topic) as number) - RECORD_OVERHEAD_BYTES;
  }

  result(result: Result): void {
    if (this.muted) return;
    if (result.type === "late") {
      const message = `The event is ${result.lateBy} ms behind the watermark.`;
      this.deadLetter({ reason: "late", message, lateBy: result.lateBy, value: jsonOf(result.event) });
      return;
    }
    const topic = this.#settings.topics.results;
    const key = recordKeyOf(result);
    const room = this.roomIn(topic) - (key?.length ?? 0);
    let value = Buffer.from(jsonOf(result));
    if (value.length > room) {
      const message = `A result has ${value.length} bytes, more than the topic "${topic}" takes.`;
      this.deadLetter({ reason: "result-too-large", message, key, value });
      value = Buffer.from(jsonOf({ ...result, events: {}, event: undefined, eventsOmitted: true }));
      if (value.length > room) return;
    }
    const count = this.#layout.resultPartitions;
    this.#add({
      topic,
      partition: key ? partitionOf(key, count) : this.#origin.partition % count,
      key,
      value,
    });
    this.#mail.results.push({ rule: result.rule ?? "", type: result.type });
  }

  deadLetter({ reason, message, offset, lateBy, key, value }: DeadLetter): void {
    if (this.muted) return;
    const topic = this.#settings.topics.deadLetters;
    const most = Math.floor(this.roomIn(topic) / LETTER_SHARE);
    const mostBeside = Math.min(Math.floor(most / LETTER_SHARE), LETTER_KEY_BYTES);
    const letter = {
      reason,
      message: message.slice(0, mostBeside),
      ...this.#origin,
      offset: offset ?? null,
      ...letterField("key", key, mostBeside),
      ...letterField("value", value, most),
    };
    const partition = this.#origin.partition % this.#layout.deadLetterPartitions;
    const keptKey = key && key.length <= mostBeside ? key : null;
    this.#add({ topic, partition, key: keptKey, value: Buffer.from(JSON.stringify(letter)) });
    this.#mail.deadLetters.push({ reason, message, offset, lateBy });
  }

  tombstone(): void {
    this.#mail.tombstones++;
  }

  forward(partition: number, line: string): void {
    if (this.muted) return;
    const topic = this.#settings.topics.repartition;
    const room = this.roomIn(topic) - BUNDLE_HEADER_BYTES;
    const surelyFits = Math.min(BUNDLE_CHARACTERS, room / UTF8_BYTES_PER_CHARACTER);
    if (line.length > surelyFits && Buffer.byteLength(line) > room) {
      const message = `The event is larger than the topic "${topic}" takes, so repartitioned rules miss it.`;
      this.deadLetter({ reason: "too-large", message, value: line.slice(line.indexOf("{")) });
      return;
    }
    let bundle = this.#bundles.get(partition);
    if (!bundle || bundle.size + line.length > surelyFits) {
      if (bundle) this.#seal(partition, bundle);
      bundle = { lines: [bundleHeader(sourceName(this.#layout, this.#origin))], size: 0 };
      this.#bundles.set(partition, bundle);
    }
    bundle.lines.push(line);
    bundle.size += line.length + 1;
    this.size += line.length;
  }

  broadcast(line: string): void {
    for (let lane = 0; lane < this.#layout.lanes; lane++) this.forward(lane, line);
  }

  warn(message: string): void {
    if (!this.muted) this.#settings.log({ level: "warn", message, ...this.#origin });
  }

  take(): Mail {
    for (const [partition, bundle] of this.#bundles) this.#seal(partition, bundle);
    this.#bundles.clear();
    const mail = this.#mail;
    this.#mail = emptyMail();
    this.size = 0;
    return mail;
  }

  #add(record: OutgoingRecord & { value: Buffer }): void {
    this.#mail.records.push(record);
    this.size += record.value.length;
  }

  #seal(partition: number, { lines }: Bundle): void {
    const topic = this.#settings.topics.repartition;
    this.#mail.records.push({ topic, partition, key: null, value: Buffer.from(lines.join("\n")) });
  }
}
