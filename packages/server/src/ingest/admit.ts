import { ShapedParser } from "@weir/events";
import { formatDuration, isObject } from "@weir/rule-schema";
import { createLiveTimeReader, type LiveTimeReader } from "@weir/runtime";
import type { EventFault, Receipt } from "../http/schemas/events.ts";
import { type EventsEntry, NO_TIME, NOT_TAKEN } from "../matching/entries.ts";
import { type BatchOutcome, type Matcher, waitingSize } from "../matching/matcher.ts";
import type { Settings } from "../settings.ts";
import type { BodyText } from "./body-text.ts";
import { readBatch } from "./read-batch.ts";
import { splitValues } from "./split-values.ts";

const FAULTS_WITH_MESSAGE = 100;
const PEEKED_CHARACTERS = 4096;

const MESSAGES = {
  "not-an-object": "An event must be a JSON object.",
  "too-many-waiting":
    "The event is dated ahead of the service's clock, and too many such events wait already.",
  "too-many-results": "The events before it released too many results for one request. Send it again.",
  "missing-time": "The event has no time, so only the stateless rules saw it.",
};

export interface Admitted {
  entry: EventsEntry;
  /** `cutOff` lists the events that were left out because the turn was full. */
  receiptFor(outcome: BatchOutcome, cutOff: readonly number[]): Receipt;
}

/** Decides which events of a request are taken, and at what time. All that depends on the clock ends here. */
export class Admission {
  readonly #settings: Settings;
  readonly #matcher: Matcher;
  readonly #readTime: LiveTimeReader;
  readonly #parser = new ShapedParser();

  constructor(settings: Settings, matcher: Matcher) {
    this.#settings = settings;
    this.#matcher = matcher;
    this.#readTime = createLiveTimeReader(settings.engine);
  }

  /** Throws a `Refusal` if the body cannot be read. Changes nothing. */
  admit(body: BodyText, catchingUp: boolean): Admitted {
    const { maxAhead, processingTime, readLimits } = this.#settings;
    const { engine, runtime, waiting, horizon, report } = this.#matcher;
    const { needsTime } = runtime;
    const { values, json, unreadable, lines } = readBatch(body, readLimits, this.#parser);
    const now = Date.now();
    const stamp = processingTime ? Math.max(now, engine.watermark) : undefined;
    const times = new Float64Array(values.length).fill(NOT_TAKEN);
    const rejected: EventFault[] = [];
    const fault = (index: number, code: string, message: string) => ({
      index,
      line: lines?.[index],
      code,
      message,
    });
    const plainFault = (index: number, code: keyof typeof MESSAGES) => fault(index, code, MESSAGES[code]);
    let room = waiting.room;

    for (let index = 0; index < values.length; index++) {
      const event = values[index];
      if (!isObject(event)) {
        const reason = unreadable.get(index);
        rejected.push(reason ? fault(index, "unreadable-event", reason) : plainFault(index, "not-an-object"));
        continue;
      }
      const time = stamp ?? this.#readTime(event, now, needsTime);
      if (time === undefined) times[index] = NO_TIME;
      else if (!Number.isFinite(time)) rejected.push(fault(index, "unreadable-time", this.#unreadableTime()));
      else if (time <= now || stamp !== undefined) times[index] = time;
      else if (time > now + maxAhead)
        rejected.push(fault(index, "future-time", tooFarAhead(time - now, maxAhead)));
      else {
        room -= waitingSize(event);
        if (room < 0) rejected.push(plainFault(index, "too-many-waiting"));
        else times[index] = time;
      }
    }

    const holdAfter = stamp ?? (catchingUp && waiting.room > 0 ? Math.min(horizon, now) : now);
    const entry: EventsEntry = { kind: "events", holdAfter, values, json, times };
    if (!catchingUp) entry.live = true;
    function receiptFor({ accepted, late, waiting, timeless }: BatchOutcome, cutOff: readonly number[]) {
      for (const index of cutOff) rejected.push(plainFault(index, "too-many-results"));
      for (const { code } of rejected) report?.rejected(code);
      report?.untimed(timeless.length);
      const warnings = timeless.map((index) => plainFault(index, "missing-time"));
      return { accepted, late, waiting, rejected: inOrder(rejected), warnings: inOrder(warnings) };
    }
    return { entry, receiptFor };
  }

  /**
   * Where a batch belongs among others: the time of its first event. NaN if that is not quickly told, or if
   * there is no lateness, under which alone the engine would sort the events anyway.
   */
  startOf({ text }: BodyText): number {
    if (!this.#settings.engine.lateness || this.#settings.processingTime) return Number.NaN;
    if (text.length <= PEEKED_CHARACTERS) return Number.NaN;
    const [first = ""] = splitValues(text.slice(text.startsWith("[") ? 1 : 0, PEEKED_CHARACTERS));
    try {
      return this.#readTime(JSON.parse(first), Date.now(), true) ?? Number.NaN;
    } catch {
      return Number.NaN;
    }
  }

  #unreadableTime(): string {
    const field = [this.#settings.engine.timeField ?? "timestamp"].flat().map((name) => JSON.stringify(name));
    return `The time in ${field.join(" or ")} cannot be read. Send ISO 8601 or a number, or set --time-format.`;
  }
}

function tooFarAhead(by: number, maxAhead: number): string {
  return (
    `The event is dated ${formatDuration(Math.min(Math.ceil(by), Number.MAX_SAFE_INTEGER))} ahead of the service's ` +
    `clock, and --max-ahead is ${formatDuration(maxAhead)}. Check the sender's clock, --time-unit and --time-zone.`
  );
}

function inOrder(faults: EventFault[]): EventFault[] {
  faults.sort((a, b) => a.index - b.index);
  for (const fault of faults.slice(FAULTS_WITH_MESSAGE)) fault.message = undefined;
  return faults;
}
