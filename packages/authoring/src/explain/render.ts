import { terminalSafe } from "@weir/events";
import { formatDuration } from "@weir/rule-schema";
import { type Paint, painter, type RenderOptions } from "../report/color.ts";
import { errorLines } from "../report/errors.ts";
import { indented, tableLines } from "../report/table.ts";
import { brief, counted, grouped, timeText } from "../report/wording.ts";
import type {
  Ending,
  EventRef,
  Explanation,
  Funnel,
  NearMiss,
  RefusalTally,
  RuleExplanation,
} from "./explanation.ts";
import { describeEnding, describeFailures, describeStoryEntry, describeValues } from "./wording.ts";

const BAR_WIDTH = 20;

/** The text form: for each rule its funnel, then why attempts ended, what was refused, and any story. */
export function renderExplanation({ rules, errors }: Explanation, { color }: RenderOptions = {}): string {
  const paint = painter(color);
  const blocks = [...rules.map((rule) => ruleLines(rule, paint)), errorLines(errors)];
  return `${blocks.flatMap((lines) => (lines.length > 0 ? lines.join("\n") : [])).join("\n\n")}\n`;
}

function ruleLines(explained: RuleExplanation, paint: Paint): string[] {
  const { rule, key, from, funnel, endings, refusals } = explained;
  const subject = paint("strong", terminalSafe(key === undefined ? rule : `${rule}, key ${key}`));
  if (!explained.enabled) return [`${subject}: never fires, since it has "enabled": false`];

  const section = (title: string, lines: string[]) =>
    lines.length > 0 ? ["", ...indented([paint("strong", title), ...indented(lines)])] : [];
  const timeouts = funnel.timeouts > 0 ? ` and ${counted(funnel.timeouts, "timeout")}` : "";
  const input =
    from === undefined
      ? counted(funnel.events, "event")
      : `${counted(funnel.events, "match", "matches")} of ${JSON.stringify(from)}`;
  return [
    `${subject}: ${counted(funnel.matches, "match", "matches")}${timeouts} from ${terminalSafe(input)}`,
    ...section("Funnel", funnelLines(funnel)),
    ...section("Likely causes", hints(explained).map(terminalSafe)),
    ...section("Why attempts ended", endings.flatMap(endingLines).map(terminalSafe)),
    ...section("Conditions that refused events", refusals.flatMap(refusalLines).map(terminalSafe)),
    ...section("Story", storyLines(explained).map(terminalSafe)),
  ];
}

function funnelLines(funnel: Funnel): string[] {
  const bar = (count: number) => "█".repeat(Math.ceil((BAR_WIDTH * count) / Math.max(1, funnel.attempts)));
  const rows = [["events", grouped(funnel.events)]];
  const lost = {
    late: funnel.late,
    "kept out by the filter": funnel.filtered,
    "without the key": funnel.keyless,
  };
  for (const [label, count] of Object.entries(lost))
    if (count > 0) rows.push([`  ${label}`, `-${grouped(count)}`]);
  for (const { step, kind, min, reached, completed, most } of funnel.steps) {
    if (kind === "forbids") rows.push([`  forbidden by ${step}`, `(${grouped(reached)})`]);
    else rows.push([kind === "optional" ? `${step} (optional)` : step, grouped(reached), bar(reached)]);
    if (min === 1) continue;
    const best = completed === 0 && reached > 0 ? `the most was ${grouped(most)}` : bar(completed);
    rows.push([`${step} × ${grouped(min)}`, grouped(completed), best]);
  }
  rows.push(["matched", grouped(funnel.matched), bar(funnel.matched)]);
  return tableLines(rows, [1]);
}

function hints({ missingFields, latenessNeeded, funnel, key }: RuleExplanation): string[] {
  const lines = missingFields.map(
    ({ field, nearest }) =>
      `No event had the field ${JSON.stringify(field)}.${nearest ? ` Did you mean ${JSON.stringify(nearest)}?` : ""}`,
  );
  if (key !== undefined && funnel.events === 0) lines.push(`No event had the key ${key}.`);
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

function nearMissLines({
  attempt,
  key,
  length,
  taken,
  time,
  endedBy,
  failures,
  refused,
}: NearMiss): string[] {
  const runs: { step: string; events: string[] }[] = [];
  for (const [at, { step, event }] of taken.entries()) {
    if (runs.at(-1)?.step !== step) runs.push({ step, events: [] });
    const skipsSome = length > taken.length && at === taken.length / 2;
    runs
      .at(-1)
      ?.events.push(`${skipsSome ? `(${grouped(length - taken.length)} more) ` : ""}#${event.number}`);
  }
  const [first] = taken;
  const start = first ? `, from ${placeOf(first.event)}${timeText(first.event.time)}` : "";
  const details = [
    `took ${runs.map(({ step, events }) => `${step} ${events.join(" ")}`).join(", then ")}`,
    ...refused.map(({ event, failures, count }) => {
      const more = count > 1 ? ` and ${grouped(count - 1)} more` : "";
      return `refused #${event.number}${more}: ${describeFailures(failures)}`;
    }),
  ];
  if (failures?.length) details.push(`failed ${describeFailures(failures)}`);
  if (endedBy) details.push(`ended by ${eventText(endedBy)}`);
  else if (time !== null && Number.isFinite(time)) details.push(`ended at ${timeText(time)}`);
  return [`attempt #${attempt}${key === null ? "" : ` of key ${key}`}${start}`, ...indented(details)];
}

function refusalLines({ step, condition, events, examples }: RefusalTally): string[] {
  const site = step === undefined ? "the filter" : JSON.stringify(step);
  const values = examples.map(describeValues).filter(Boolean).join("; ");
  return [
    `${counted(events, "event")} failed ${condition} in ${site}`,
    ...(values ? [`  such as: ${values}`] : []),
  ];
}

function storyLines({ story }: RuleExplanation): string[] {
  if (!story) return [];
  const lines: string[] = [];
  let heading: string | undefined;
  let time: number | null | undefined;
  for (const entry of story.entries) {
    const own = entry.event
      ? eventText(entry.event)
      : entry.time === time
        ? heading
        : `at ${timeText(entry.time)}`;
    if (own !== undefined && own !== heading) lines.push(own);
    [heading, time] = [own, entry.time];
    if (entry.type !== "offered") lines.push(`  ${describeStoryEntry(entry)}`);
  }
  if (story.omitted > 0) lines.push(`… and ${counted(story.omitted, "more entry", "more entries")}`);
  return lines.length > 0 ? lines : ["Nothing of it reached this rule."];
}

function placeOf({ file, line }: EventRef): string {
  return line === undefined ? "" : `${file === undefined ? "line " : `${file}:`}${line} at `;
}

function eventText(event: EventRef): string {
  return `#${event.number} (${placeOf(event)}${timeText(event.time)}) ${brief(event.data)}`;
}
