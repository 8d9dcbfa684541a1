import { createEventTimeReader, type EventData } from "@weir/engine";
import { formatDuration, isObject } from "@weir/rule-schema";
import type { EventFault, Receipt } from "../http/schemas/events.ts";
import { type EventsEntry, NO_TIME, NOT_TAKEN } from "../matching/entries.ts";
import type { Matcher, ResultSink } from "../matching/matcher.ts";
import { WaitingEvents } from "../matching/waiting-events.ts";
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

/** Decides which events of a request are taken, and at what time. All that depends on the clock ends here. */
export class Admission {
  readonly #settings: Settings;
  readonly #matcher: Matcher;
  readonly #readTime: (event: EventData) => number | undefined;

  constructor(settings: Settings, matcher: Matcher) {
    this.#settings = settings;
    this.#matcher = matcher;
    this.#readTime = createEventTimeReader(settings.engine);
  }

  /** Offers a body's events to the matcher. Throws a `Refusal`, before any change, if it cannot be read. */
  take(body: BodyText, catchingUp: boolean, sink: ResultSink): { entry: EventsEntry; receipt: Receipt } {
    const { maxAhead, processingTime, readLimits } = this.#settings;
    const { engine, waiting, horizon } = this.#matcher;
    const { values, json, unreadable, lines } = readBatch(body, readLimits);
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
      const time = stamp ?? this.#readTime(event);
      if (time === undefined) times[index] = NO_TIME;
      else if (!Number.isFinite(time)) rejected.push(fault(index, "unreadable-time", this.#unreadableTime()));
      else if (time <= now || stamp !== undefined) times[index] = time;
      else if (time > now + maxAhead)
        rejected.push(fault(index, "future-time", tooFarAhead(time - now, maxAhead)));
      else {
        room -= WaitingEvents.sizeOf(event);
        if (room < 0) rejected.push(plainFault(index, "too-many-waiting"));
        else times[index] = time;
      }
    }

    const holdAfter = stamp ?? (catchingUp && waiting.room > 0 ? Math.min(horizon, now) : now);
    const entry: EventsEntry = { kind: "events", holdAfter, values, json, times };
    const { timeless, cutOff, ...counts } = this.#matcher.applyEvents(entry, sink);
    for (const index of cutOff) rejected.push(plainFault(index, "too-many-results"));
    const warnings = timeless.map((index) => plainFault(index, "missing-time"));
    return { entry, receipt: { ...counts, rejected: inOrder(rejected), warnings: inOrder(warnings) } };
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
      return this.#readTime(JSON.parse(first)) ?? Number.NaN;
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
