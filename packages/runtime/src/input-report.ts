import { formatDuration } from "@weir/rule-schema";

const PERIOD_MS = 60_000;
/** Clocks are corrected by less than this in ordinary running. */
const AHEAD_TOLERANCE_MS = 10_000;

/** The reasons that a setting can remove. A notice never quotes an event, since logs travel further than data. */
const ADVICE: Readonly<Record<string, string>> = {
  "unreadable-time": "Set --time-format, or name another field with --time-field.",
  "missing-time": "Name the field with --time-field, or use --processing-time.",
  "future-time": "Check the sender's clock, --time-unit and --time-zone, or raise --max-ahead.",
  "too-many-waiting": "Check the sender's clock, and --time-zone.",
  "too-many-results": "The sender must send them again, best in smaller batches.",
  "unreadable-event": "They are not JSON, or pass --limit eventSize or eventDepth.",
  "too-large": "Raise --limit eventSize or eventDepth.",
};

export interface Notice {
  level: "info" | "warn";
  message: string;
  fields: Record<string, unknown>;
}

/** Happens when the host's clock was ahead for a while. Every event is late until the clock gets there. */
export function isStuckAhead(watermark: number, now: number): boolean {
  return watermark - now > AHEAD_TOLERANCE_MS;
}

/** Sums up the events that rules missed. Each kind of trouble is told at once, and then once a period. */
export class InputReport {
  readonly #resetAdvice: string;
  readonly #rejected = new Map<string, number>();
  readonly #toldAt = new Map<string, number>();
  #late = 0;
  #latestBy = 0;
  #untimed = 0;

  /** `resetAdvice` is a sentence on how this host's operator moves the watermark back. */
  constructor({ resetAdvice = "" }: { resetAdvice?: string } = {}) {
    this.#resetAdvice = resetAdvice;
  }

  late(lateBy: number): void {
    this.#late++;
    this.#latestBy = Math.max(this.#latestBy, lateBy);
  }

  untimed(count = 1): void {
    this.#untimed += count;
  }

  rejected(code: string): void {
    this.#rejected.set(code, (this.#rejected.get(code) ?? 0) + 1);
  }

  due(now: number, watermark: number): Notice[] {
    const notices: Notice[] = [];
    const warn = (message: string, fields: Notice["fields"]) =>
      notices.push({ level: "warn", message: message.trim(), fields });
    const stuck = isStuckAhead(watermark, now);

    if (stuck && this.#takeTurn("watermark", now)) {
      const ahead = roughly(watermark - now);
      warn(`The watermark is ${ahead} ahead of the clock, so new events are late. ${this.#resetAdvice}`, {
        watermark,
      });
    }
    if (this.#late > 0 && this.#takeTurn("late", now)) {
      const by = roughly(this.#latestBy);
      const advice = stuck
        ? "The watermark is ahead of the clock."
        : `Raise --lateness by ${by} to take them.`;
      warn(
        `${eventsWere(this.#late)} late by up to ${by}, and missed the rules that need a time. ${advice}`,
        {
          late: this.#late,
          lateBy: this.#latestBy,
        },
      );
      this.#late = this.#latestBy = 0;
    }
    if (this.#untimed > 0 && this.#takeTurn("untimed", now)) {
      const missed = "without a time, and missed the rules that need one.";
      warn(`${eventsWere(this.#untimed)} ${missed} ${ADVICE["missing-time"]}`, { untimed: this.#untimed });
      this.#untimed = 0;
    }
    for (const [code, rejected] of this.#rejected) {
      if (!this.#takeTurn(`rejected ${code}`, now)) continue;
      warn(`${eventsWere(rejected)} rejected as ${code}. ${ADVICE[code] ?? ""}`, { rejected, code });
      this.#rejected.delete(code);
    }
    return notices;
  }

  #takeTurn(kind: string, now: number): boolean {
    // The distance is absolute, since a clock can be set back.
    if (Math.abs(now - (this.#toldAt.get(kind) ?? Number.NEGATIVE_INFINITY)) < PERIOD_MS) return false;
    this.#toldAt.set(kind, now);
    return true;
  }
}

const eventsWere = (count: number): string => (count === 1 ? "1 event was" : `${count} events were`);

/** Rounded up, so that the figure is enough as a setting. */
function roughly(milliseconds: number): string {
  const step = milliseconds > 1000 ? 1000 : 1;
  return formatDuration(Math.min(Math.ceil(milliseconds / step) * step, Number.MAX_SAFE_INTEGER));
}
