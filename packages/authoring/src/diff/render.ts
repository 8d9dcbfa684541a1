import { terminalSafe } from "@weir/events";
import { citeEvents } from "../event-refs.ts";
import { type Paint, painter, type RenderOptions } from "../report/color.ts";
import { errorLines } from "../report/errors.ts";
import { indented } from "../report/table.ts";
import { brief, counted, grouped, timeText } from "../report/wording.ts";
import type { RuleDiff, RulesDiff } from "./comparison.ts";
import type { Counted, NumberedMatch } from "./match-ledger.ts";
import type { SharedDiff } from "./shared-changes.ts";

const MOST_CITED = 8;

export function renderDiff(
  { rules, shared = [], events, late, errors }: RulesDiff,
  { color }: RenderOptions = {},
): string {
  const paint = painter(color);
  const shown = rules.filter(
    (rule) => rule.change !== "unchanged" || rule.changedReads?.length > 0 || differsInMatches(rule),
  );
  const total = (kind: "gained" | "lost" | "changed") =>
    rules.reduce((sum, rule) => sum + rule[kind].count, 0);
  const changes = `${grouped(shown.length)} of ${counted(rules.length, "rule")} affected`;
  const effect = `${counted(total("gained"), "match", "matches")} gained, ${grouped(total("lost"))} lost, ${grouped(total("changed"))} changed`;

  const lines = [
    ...shared.flatMap((diff) => [sharedLine(diff, paint), ""]),
    ...shown.flatMap((rule) => [...ruleLines(rule, events > 0, paint), ""]),
  ];
  lines.push(events > 0 ? `${changes}; on ${counted(events, "event")}, ${effect}.` : `${changes}.`);
  if (late > 0)
    lines.push(
      `${counted(late, "event")} came late, and neither version saw them. Use --sort or --lateness.`,
    );
  return `${[...lines, ...errorLines(errors)].join("\n")}\n`;
}

export function differsInMatches({ gained, lost, changed }: RuleDiff): boolean {
  return gained.count + lost.count + changed.count > 0;
}

function sharedLine({ id, kind, change, items }: SharedDiff, paint: Paint): string {
  const counts = items ? `; ${counted(items.added, "item")} added, ${grouped(items.removed)} removed` : "";
  return `${paint("strong", terminalSafe(id))}: ${kind} ${change}${counts}`;
}

function ruleLines(diff: RuleDiff, hasEvents: boolean, paint: Paint): string[] {
  const { rule, change, properties, partialMatchesLost, matches, gained, lost, changed } = diff;
  const { windowsEmptied = [], changedReads = [] } = diff;
  const named = (names: readonly string[]) =>
    terminalSafe(names.map((name) => JSON.stringify(name)).join(", "));
  const loses = `would lose its partial matches${hasEvents ? ` (${grouped(partialMatchesLost)} after these events)` : ""}`;
  const verdicts = {
    added: "added",
    removed: `removed; ${loses}`,
    unchanged:
      changedReads.length > 0
        ? `unchanged, but it reads ${named(changedReads)}, which changed`
        : "unchanged, but the rule that it reads from gives other matches",
    updated: `changed ${properties.join(", ")}; keeps its partial matches`,
    restarted: `changed ${properties.join(", ")}; ${loses}`,
  };
  const emptied =
    windowsEmptied.length > 0
      ? `; would empty the ${windowsEmptied.length === 1 ? "window" : "windows"} ${named(windowsEmptied)}`
      : "";
  const title = `${paint("strong", terminalSafe(rule))}: ${verdicts[change]}${emptied}`;
  if (!hasEvents) return [title];
  if (diff.unreported) return [title, "  It reports no matches itself, so see the rules that read it."];

  const listed = <Example>(
    { count, examples }: Counted<Example>,
    word: string,
    linesOf: (example: Example) => string[],
  ) => [
    ...examples.flatMap(linesOf),
    ...(count > examples.length ? [`… and ${grouped(count - examples.length)} more ${word}`] : []),
  ];
  const counts = `${grouped(gained.count)} gained, ${grouped(lost.count)} lost, ${grouped(changed.count)} changed`;
  return [
    title,
    ...indented([
      `${grouped(matches.before)} → ${counted(matches.after, "match", "matches")}: ${counts}`,
      ...listed(gained, "gained", (match) => [paint("good", `+ ${matchText(match)}`)]),
      ...listed(lost, "lost", (match) => [paint("error", `- ${matchText(match)}`)]),
      ...listed(changed, "changed", ({ before, after }) => [
        `~ ${matchText(before)}`,
        `→ ${matchText(after)}`,
      ]),
    ]),
  ];
}

function matchText({ key, start, events, eventPlaces, output }: NumberedMatch): string {
  const steps = Object.entries(eventPlaces).map(([step, places]) => {
    if (places.length === 0) return `${step} × ${events[step]?.length}`;
    if (places.length <= MOST_CITED) return `${step} ${citeEvents(places)}`;
    const ends = [places.slice(0, 3), places.slice(-1)].map(citeEvents);
    return `${step} ${ends.join(` (${grouped(places.length - 4)} more) `)}`;
  });
  const parts = [
    key === null ? "" : `key ${brief(key, 60)}`,
    start === null ? "" : `from ${timeText(start)}`,
    steps.join("; "),
    output && brief(output),
  ];
  return terminalSafe(parts.filter(Boolean).join("  "));
}
