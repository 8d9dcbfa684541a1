import { counted, displayWidth, grouped, padded } from "@weir/authoring";
import { terminalSafe } from "@weir/events";
import type { Difference, ListSummary, RuleVersion, StoredRule, WriteResult } from "@weir/store";

const OUTCOMES = ["created", "updated", "removed", "unchanged"] as const;

/** Ids, authors and notes are other people's text: none may add a line or steer the terminal. */
function lines(texts: readonly string[]): string {
  return texts.map((text) => `${terminalSafe(text.replaceAll("\n", "\\n")).trimEnd()}\n`).join("");
}

function differenceLines(differences: readonly Difference[]): string[] {
  return differences.flatMap(({ path, before, after }) => [
    ...(before === undefined ? [] : [`  - ${path}: ${JSON.stringify(before)}`]),
    ...(after === undefined ? [] : [`  + ${path}: ${JSON.stringify(after)}`]),
  ]);
}

function itemLines({ items, added = 0, removed = 0 }: Partial<ListSummary>): string[] {
  return items === undefined
    ? []
    : [`  ${counted(items, "item")}: ${grouped(added)} added, ${grouped(removed)} removed`];
}

function timeText(time: number): string {
  return new Date(time).toISOString().replace(/\.\d+Z$/, "Z");
}

function authorText({ origin, author }: StoredRule | RuleVersion): string {
  return origin === "sql" ? "(plain SQL)" : (author ?? "");
}

export function resultsText(
  results: readonly WriteResult[],
  { dryRun, summary }: { dryRun?: boolean; summary?: boolean } = {},
): string {
  const changes = results
    .filter(({ outcome }) => outcome !== "unchanged")
    .flatMap((result) => [
      `${result.outcome} ${result.id} (version ${result.version})`,
      ...itemLines(result),
      ...differenceLines(result.differences),
    ]);
  const counts = OUTCOMES.map(
    (name) => `${results.filter(({ outcome }) => outcome === name).length} ${name}`,
  );
  if (summary) changes.push(`${counts.join(", ")}.${dryRun ? " Dry run: nothing was written." : ""}`);
  return lines(changes);
}

export function listText(rules: readonly StoredRule[]): string {
  if (rules.length === 0) return "The store holds no rule.\n";
  const rows = [
    ["ID", "VERSION", "STATE", "CHANGED", "AUTHOR", "NOTE"],
    ...rules.map((rule) => [
      rule.id,
      String(rule.version),
      stateText(rule),
      timeText(rule.time),
      authorText(rule),
      rule.note ?? "",
    ]),
  ];
  const widths: number[] = [];
  for (const row of rows) {
    for (const [column, cell] of row.slice(0, -1).entries())
      widths[column] = Math.max(widths[column] ?? 0, displayWidth(cell));
  }
  return lines(rows.map((row) => row.map((cell, column) => padded(cell, widths[column] ?? 0)).join("  ")));
}

function stateText({ valid, running, kind, items = 0 }: StoredRule): string {
  if (valid && kind !== "rule") return kind === "list" ? `list of ${grouped(items)}` : kind;
  if (valid) return running?.document.enabled === false ? "disabled" : "enabled";
  return running ? `invalid, runs ${running.version}` : "invalid";
}

export function historyText(versions: readonly RuleVersion[]): string {
  return versions
    .map((version) => {
      const { action, drain, note, diagnostics, differences } = version;
      const invalid = diagnostics.length > 0 && `invalid: ${counted(diagnostics.length, "error")}`;
      const heading = [
        `version ${version.version}`,
        action,
        timeText(version.time),
        authorText(version),
        drain && "drain",
        invalid,
      ];
      return lines([
        heading.filter(Boolean).join("  "),
        ...(note ? [`  ${note}`] : []),
        ...itemLines(version),
        ...(action === "created"
          ? [`  + ${JSON.stringify(version.document)}`]
          : differenceLines(differences)),
      ]);
    })
    .join("\n");
}
