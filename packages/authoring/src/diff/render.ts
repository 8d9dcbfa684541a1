import { terminalSafe } from "@weir/events";
import { type Paint, painter, type RenderOptions } from "../report/color.ts";
import { errorLines } from "../report/errors.ts";
import { indented } from "../report/table.ts";
import { brief, counted, grouped, timeText } from "../report/wording.ts";
import type { RuleDiff, RulesDiff } from "./comparison.ts";
import type { Counted, NumberedMatch } from "./match-ledger.ts";

const MOST_NUMBERS = 8;

export function renderDiff(
  { rules, events, late, errors }: RulesDiff,
  { color }: RenderOptions = {},
): string {
  const paint = painter(color);
  const shown = rules.filter((rule) => rule.change !== "unchanged" || differsInMatches(rule));
  const total = (kind: "gained" | "lost" | "changed") =>
    rules.reduce((sum, rule) => sum + rule[kind].count, 0);
  const changes = `${grouped(shown.length)} of ${counted(rules.length, "rule")} affected`;
  const effect = `${counted(total("gained"), "match", "matches")} gained, ${grouped(total("lost"))} lost, ${grouped(total("changed"))} changed`;

  const lines = shown.flatMap((rule) => [...ruleLines(rule, events > 0, paint), ""]);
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

function ruleLines(diff: RuleDiff, hasEvents: boolean, paint: Paint): string[] {
  const { rule, change, properties, partialMatchesLost, matches, gained, lost, changed } = diff;
  const loses = `would lose its partial matches${hasEvents ? ` (${grouped(partialMatchesLost)} after these events)` : ""}`;
  const verdicts = {
    added: "added",
    removed: `removed; ${loses}`,
    unchanged: "unchanged, but the rule that it reads from gives other matches",
    updated: `changed ${properties.join(", ")}; keeps its partial matches`,
    restarted: `changed ${properties.join(", ")}; ${loses}`,
  };
  const title = `${paint("strong", terminalSafe(rule))}: ${verdicts[change]}`;
  if (!hasEvents) return [title];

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

function matchText({ key, start, events, eventNumbers, output }: NumberedMatch): string {
  const steps = Object.entries(eventNumbers).map(([step, numbers]) => {
    if (numbers.length === 0) return `${step} × ${events[step]?.length}`;
    const listed = numbers.map((number) => `#${number}`);
    if (listed.length > MOST_NUMBERS)
      listed.splice(3, listed.length - 4, `(${grouped(listed.length - 4)} more)`);
    return `${step} ${listed.join(" ")}`;
  });
  const parts = [
    key === null ? "" : `key ${brief(key, 60)}`,
    start === null ? "" : `from ${timeText(start)}`,
    steps.join(", "),
    output && brief(output),
  ];
  return terminalSafe(parts.filter(Boolean).join("  "));
}
