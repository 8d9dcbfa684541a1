import { terminalSafe } from "@weir/events";
import { formatDuration } from "@weir/rule-schema";
import { citeEvent, citeEvents } from "../event-refs.ts";
import { type Paint, painter, type RenderOptions } from "../report/color.ts";
import { errorLines } from "../report/errors.ts";
import { cutLine, wrapLine } from "../report/fit.ts";
import { indented, tableLines } from "../report/table.ts";
import { brief, counted, displayWidth, grouped, timeText } from "../report/wording.ts";
import type {
  Ending,
  EventRef,
  Explanation,
  Funnel,
  NearMiss,
  RefusalTally,
  RuleExplanation,
} from "./explanation.ts";
import {
  describeEnding,
  describeFailures,
  describeProgress,
  describeReading,
  describeStoryEntry,
  describeValues,
} from "./wording.ts";

const WIDEST_BAR = 20;
const SECTION_INDENT = 4;

/** The text form: for each rule its funnel, then why attempts ended, what was refused, and any story. */
export function renderExplanation({ rules, errors }: Explanation, options: RenderOptions = {}): string {
  const { color, width = Number.POSITIVE_INFINITY } = options;
  const blocks = [
    ...rules.map((rule) => ruleLines(rule, painter(color), width)),
    errorLines(errors).flatMap((line) => wrapLine(line, width)),
  ];
  return `${blocks.flatMap((lines) => (lines.length > 0 ? lines.join("\n") : [])).join("\n\n")}\n`;
}

function ruleLines(explained: RuleExplanation, paint: Paint, width: number): string[] {
  const { funnel, endings, refusals } = explained;
  const title = wrapLine(terminalSafe(titleOf(explained)), width).map((line) => paint("strong", line));
  if (!explained.enabled) return title;

  const section = (heading: string, lines: string[]) => {
    const body = indented(lines, SECTION_INDENT).flatMap((line) => wrapLine(terminalSafe(line), width));
    return lines.length > 0 ? ["", `  ${paint("strong", heading)}`, ...body] : [];
  };
  return [
    ...title,
    ...section("Funnel", funnelLines(funnel, width - SECTION_INDENT)),
    ...section("Likely causes", hints(explained)),
    ...section("Why attempts ended", endings.flatMap(endingLines)),
    ...section("Conditions that refused events", refusals.flatMap(refusalLines)),
    ...section("Story", storyLines(explained, width - SECTION_INDENT)),
  ];
}

function titleOf({ rule, key, from, funnel, enabled }: RuleExplanation): string {
  const subject = key === undefined ? rule : `${rule}, key ${key}`;
  if (!enabled) return `${subject}: never fires, since it has "enabled": false`;
  const timeouts = funnel.timeouts > 0 ? ` and ${counted(funnel.timeouts, "timeout")}` : "";
  const input =
    from === undefined
      ? counted(funnel.events, "event")
      : `${counted(funnel.events, "match", "matches")} of ${JSON.stringify(from)}`;
  return `${subject}: ${counted(funnel.matches, "match", "matches")}${timeouts} from ${input}`;
}

function funnelLines(funnel: Funnel, width: number): string[] {
  /** A label, a count, and either the size of a bar or a note. */
  const rows: [string, string, (number | string)?][] = [["events", grouped(funnel.events)]];
  const lost = {
    late: funnel.late,
    "kept out by the filter": funnel.filtered,
    "without the key": funnel.keyless,
  };
  for (const [label, count] of Object.entries(lost))
    if (count > 0) rows.push([`  ${label}`, `-${grouped(count)}`]);
  for (const { step, kind, alternative, min, reached, completed, most } of funnel.steps) {
    const note = kind === "optional" ? "optional" : alternative && "alternative";
    if (kind === "forbids") rows.push([`  forbidden by ${step}`, `(${grouped(reached)})`]);
    else rows.push([note ? `${step} (${note})` : step, grouped(reached), reached]);
    if (min === 1) continue;
    const fellShort = completed === 0 && reached > 0;
    const best = fellShort ? `at best ${describeProgress({ have: most, needed: min })}` : completed;
    rows.push([`${step} × ${grouped(min)}`, grouped(completed), best]);
  }
  rows.push(["matched", grouped(funnel.matched), funnel.matched]);

  const counts = tableLines(
    rows.map(([label, count]) => [label, count]),
    [1],
  );
  const widest = Math.max(0, Math.min(WIDEST_BAR, width - displayWidth(counts[0] ?? "") - 2));
  const bar = (count: number) => "█".repeat(Math.ceil((widest * count) / Math.max(1, funnel.attempts)));
  return rows.map(([, , last = ""], at) =>
    `${counts[at]}  ${typeof last === "number" ? bar(last) : last}`.trimEnd(),
  );
}

function hints(explained: RuleExplanation): string[] {
  const { missingFields, latenessNeeded, funnel, key, overLimit, tooBusyToTrace } = explained;
  const lines = missingFields.map(
    ({ field, nearest }) =>
      `No event had the field ${JSON.stringify(field)}.${nearest ? ` Did you mean ${JSON.stringify(nearest)}?` : ""}`,
  );
  if (key !== undefined && funnel.events === 0) lines.push(`No event had the key ${key}.`);
  if (overLimit !== undefined)
    lines.push(`The rule passed a limit, so it may have missed matches. ${overLimit}`);
  if (tooBusyToTrace) {
    lines.push(
      "A key had more partial matches than explain follows, so some attempts below ended at a limit that a run would not reach. The number of matches above is exact. To follow more, raise --limit partialMatchesPerKey.",
    );
  }
  if (latenessNeeded !== undefined) {
    const flag = `--lateness ${formatDuration(Math.ceil(latenessNeeded))}`;
    lines.push(
      `${counted(funnel.late, "event")} came late and never reached the rule. Use --sort, or ${flag}.`,
    );
  }
  return lines;
}

function endingLines(ending: Ending): string[] {
  const title = `${counted(ending.attempts, "attempt")}: ${describeEnding(ending)}`;
  return [title, ...indented(ending.nearMisses.flatMap(nearMissLines))];
}

function nearMissLines(nearMiss: NearMiss): string[] {
  const { attempt, key, taken, time, endedBy, failures, refused } = nearMiss;
  const details = [takenText(nearMiss)];
  for (const { event, failures, count, routine } of refused) {
    const more = count > 1 ? ` and ${grouped(count - 1)} more` : "";
    if (!routine) details.push(`refused ${citeEvent(event)}${more}: ${describeFailures(failures)}`);
  }
  if (failures?.length) details.push(`failed ${describeFailures(failures)}`);
  if (endedBy) details.push(`ended by ${eventText(endedBy)}`);
  else if (time !== null && Number.isFinite(time)) details.push(`ended at ${timeText(time)}`);
  const startTime = taken[0]?.event.time ?? null;
  const start = startTime === null ? "" : `, started at ${timeText(startTime)}`;
  return [`attempt #${attempt}${key === null ? "" : ` of key ${key}`}${start}`, ...indented(details)];
}

function takenText({ taken, length, progress }: NearMiss): string {
  const runsOf = (part: NearMiss["taken"]) => {
    const runs: { step: string; events: EventRef[] }[] = [];
    for (const { step, event } of part) {
      if (runs.at(-1)?.step !== step) runs.push({ step, events: [] });
      runs.at(-1)?.events.push(event);
    }
    return runs.map(({ step, events }) => `${citeEvents(events)} as ${JSON.stringify(step)}`);
  };
  const half = taken.length / 2;
  const parts =
    length === taken.length
      ? runsOf(taken)
      : [
          ...runsOf(taken.slice(0, half)),
          `${grouped(length - taken.length)} more`,
          ...runsOf(taken.slice(half)),
        ];
  return `took ${parts.join(", then ")}${progress ? ` (${describeProgress(progress)})` : ""}`;
}

function refusalLines({ step, condition, relevant }: RefusalTally): string[] {
  if (!relevant) return [];
  const { events, examples, closest } = relevant;
  const site = step === undefined ? "the filter" : JSON.stringify(step);
  const title = `${counted(events, "event")} failed ${condition} in ${site}`;
  if (closest) {
    const place = `${citeEvent(closest.event)}${closest.key === null ? "" : `, key ${closest.key}`}`;
    return [title, `  closest: ${describeReading({ condition, values: closest.values })} (${place})`];
  }
  const values = examples.map(describeValues).filter(Boolean).join("; ");
  return values ? [title, `  such as: ${values}`] : [title];
}

function storyLines({ story }: RuleExplanation, width: number): string[] {
  if (!story) return [];
  const lines: string[] = [];
  let heading: string | undefined;
  let time: number | null | undefined;
  for (const entry of story.entries) {
    if (entry.routine) continue;
    const own = entry.event
      ? eventText(entry.event)
      : entry.time === time
        ? heading
        : `at ${timeText(entry.time)}`;
    if (own !== undefined && own !== heading) lines.push(cutLine(terminalSafe(own), width));
    [heading, time] = [own, entry.time];
    if (entry.type !== "offered") lines.push(`  ${describeStoryEntry(entry)}`);
  }
  if (story.omitted > 0) lines.push(`… and ${counted(story.omitted, "more entry", "more entries")}`);
  return lines.length > 0 ? lines : ["Nothing of it reached this rule."];
}

function eventText(event: EventRef): string {
  return `${citeEvent(event)} (${timeText(event.time)}) ${brief(event.data)}`;
}
