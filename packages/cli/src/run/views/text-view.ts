import { counted, displayWidth, padded } from "@weir/authoring";
import type { EventData, MatchResult, Result, TimeoutResult } from "@weir/engine";
import { terminalSafe } from "@weir/events";
import { formatDuration, isRuleDocument, type RuleDocument, readKey } from "@weir/rule-schema";
import type { RunFlags } from "../flags.ts";
import type { RuleSet } from "../rule-set.ts";
import { isoTime } from "./csv-view.ts";
import { paletteFor } from "./palette.ts";
import type { View } from "./view.ts";

/** Of late events and of each kind of error, so that they do not bury the matches. */
const SHOWN_OF_A_KIND = 10;
const EVENTS_OF_A_STEP = 4;

/** Results for a person: what matched and when, then each step's events, cut to the terminal's width. */
export function textView(rules: RuleSet, flags: RunFlags, stream: NodeJS.WriteStream): View {
  const paint = paletteFor(stream);
  const timeFields = flags.timeField ?? ["timestamp"];
  const described = new WeakSet<RuleDocument>();
  const shown = new Map<string, number>();
  const fit = (text: string, used: number) => fitted(text, (stream.columns || 160) - used - 1);
  let afterShortLine = false;

  function patternResult(result: MatchResult | TimeoutResult): string {
    const rule = rules.documents.find(
      (document): document is RuleDocument => document.id === result.rule && isRuleDocument(document),
    );
    const keyFields = readKey(rule).parts.map(({ text }) => text);
    const keys = Array.isArray(result.key) ? result.key : [result.key];
    const key = keyFields.map((field, index) => `${field}=${shownValue(keys[index])}`).join(" ");
    const title = [paint[result.type](result.type), paint.strong(terminalSafe(result.rule)), fitted(key, 80)];
    const lines = [[...title, paint.faint(span(result))].filter(Boolean).join("  ")];
    if (rule?.description && !described.has(rule)) {
      described.add(rule);
      lines.push(`  ${paint.faint(fit(rule.description, 2))}`);
    }

    const rows = Object.entries(result.events).flatMap(([step, events = []]) =>
      someOf(events, (event) => eventText(event, timeFields, keyFields, result.start)).map(
        (text, index) => [index === 0 ? fitted(step, 30) : "", text] as const,
      ),
    );
    const width = Math.max(...rows.map(([step]) => displayWidth(step)));
    for (const [step, text] of rows) lines.push(`  ${padded(step, width)}  ${fit(text, width + 4)}`);
    if (result.output !== undefined)
      lines.push(`  → ${paint.strong(fit(pairs(Object.entries(result.output)), 4))}`);
    return `${lines.join("\n")}\n\n`;
  }

  function render(result: Result): string {
    if (result.type === "match" || result.type === "timeout") {
      const gap = afterShortLine ? "\n" : "";
      afterShortLine = false;
      return gap + patternResult(result);
    }
    const kind = result.type === "late" ? "late events" : `${result.code} errors`;
    const count = (shown.get(kind) ?? 0) + 1;
    shown.set(kind, count);
    if (count > SHOWN_OF_A_KIND + 1) return "";
    afterShortLine = true;
    if (count > SHOWN_OF_A_KIND)
      return `${paint.faint(`Further ${kind} are only counted; --format json lists all.`)}\n`;
    if (result.type === "error") return `${paint.error("error")}  ${terminalSafe(result.message)}\n`;
    const text = `by ${formatDuration(Math.ceil(result.lateBy))}  ${eventText(result.event, timeFields, [], null)}`;
    return `${paint.late("late")}  ${fit(text, 6)}\n`;
  }

  return { render };
}

function span({ start, end }: MatchResult | TimeoutResult): string {
  if (start === null || end === null) return "";
  const [from = "", to = ""] = [start, end].map((time) =>
    isoTime(time)
      .replace("T", " ")
      .replace(/(\.000)?Z$/, ""),
  );
  if (start === end) return `${from} UTC`;
  const sameDay = from.slice(0, 10) === to.slice(0, 10);
  return `${from} to ${sameDay ? to.slice(11) : to} UTC (${formatDuration(Math.ceil(end - start))})`;
}

function someOf(events: EventData[], text: (event: EventData) => string): string[] {
  if (events.length <= EVENTS_OF_A_STEP) return events.map(text);
  const between = `… ${counted(events.length - 3, "more event")}`;
  return [...events.slice(0, 2).map(text), between, ...events.slice(-1).map(text)];
}

/** The time as the file wrote it, without the day that the title gives, and then all but the key. */
function eventText(
  event: EventData,
  timeFields: string[],
  keyFields: string[],
  start: number | null,
): string {
  const timeField = timeFields.find((field) => Object.hasOwn(event, field));
  const rest = pairs(
    Object.entries(event).filter(([name]) => name !== timeField && !keyFields.includes(name)),
  );
  if (timeField === undefined) return rest;
  const written = event[timeField];
  const time = typeof written === "string" ? written : shownValue(written);
  const onThatDay = start !== null && time.length > 11 && time.startsWith(isoTime(start).slice(0, 10));
  return `${onThatDay ? time.slice(11) : time}  ${rest}`;
}

function pairs(entries: [string, unknown][]): string {
  return entries.map(([name, value]) => `${name}=${shownValue(value)}`).join(" ");
}

function shownValue(value: unknown): string {
  return typeof value === "string" && /^[^\s"=]+$/.test(value) ? value : (JSON.stringify(value) ?? "null");
}

/** Safe for the terminal, and no wider than `width`. */
function fitted(raw: string, width: number): string {
  const room = Math.max(width, 20);
  const text = terminalSafe(raw.slice(0, room * 4));
  if (displayWidth(text) <= room) return text;
  let kept = "";
  let used = 1;
  for (const character of text) {
    used += displayWidth(character);
    if (used > room) break;
    kept += character;
  }
  return `${kept}…`;
}
