import { counted } from "@weir/authoring";
import type { Engine, ErrorResult, EventData, Result, RuleCounters } from "@weir/engine";
import { FieldSurvey, terminalSafe } from "@weir/events";
import { formatDuration, isRuleDocument, readPatternTree } from "@weir/rule-schema";
import { engineOptionsFrom } from "../flags/time.ts";
import type { RunFlags } from "./flags.ts";
import { describeChange, type RuleSet } from "./rule-set.ts";
import type { StatusLine } from "./status-line.ts";
import { paletteFor } from "./views/palette.ts";
import { type RuleRow, ruleTable } from "./views/rule-table.ts";

const MOST_FINDINGS = 20;
/** More results than this, and a warning from the start has left the screen. */
const RESULTS_IN_SIGHT = 5;
const DAY = 86_400_000;
/** Waiting for longer holds back most of a file, and is sorting by other means. */
const LONGEST_ADVISED_LATENESS = 7 * DAY;

/** Counts what a run sees, and closes it on standard error with the figures and the likely mistakes. */
export class Summary {
  events = 0;
  errors = 0;
  readonly #engine: Engine;
  readonly #rules: RuleSet;
  readonly #flags: RunFlags;
  readonly #status: StatusLine;
  readonly #started = performance.now();
  /** A state brings the counts of earlier runs with it. */
  readonly #before: Map<string, RuleCounters | undefined>;
  readonly #counts = { match: 0, timeout: 0, late: 0, error: 0 };
  readonly #errorsByCode = new Map<string, { first: ErrorResult; count: number }>();
  readonly #warnings: string[] = [];
  #latestBy = 0;
  /** An event was before the watermark that the state began with, so sorting would not help it. */
  #lateForState = false;
  readonly #firstWatermark: number;
  #absencesAtEnd = 0;
  #surveyed: RuleSet["documents"] | undefined;
  #survey: FieldSurvey | undefined;

  constructor(engine: Engine, rules: RuleSet, flags: RunFlags, status: StatusLine) {
    this.#engine = engine;
    this.#rules = rules;
    this.#flags = flags;
    this.#status = status;
    this.#firstWatermark = engine.watermark;
    this.#before = new Map(
      engine.ruleIds().map((id) => [id, { ...(engine.ruleCounters(id) as RuleCounters) }]),
    );
    for (const change of engine.restored) {
      if (change.dropped > 0) this.warn(`Since the state was saved: ${describeChange(change)}`);
    }
  }

  warn(message: string): void {
    this.#warnings.push(message);
    this.#status.write(this.#warning(message));
  }

  countEvent(event: EventData): void {
    this.events++;
    const { documents, functions } = this.#rules;
    if (documents !== this.#surveyed) {
      this.#surveyed = documents;
      this.#survey = new FieldSurvey(documents, { ...engineOptionsFrom(this.#flags), functions });
    }
    this.#survey?.see(event);
  }

  countResult(result: Result): void {
    this.#counts[result.type]++;
    if (result.type === "late") {
      this.#latestBy = Math.max(this.#latestBy, result.lateBy);
      this.#lateForState ||= result.time < this.#firstWatermark;
    }
    if (result.type !== "error") return;
    this.errors++;
    const kind = this.#errorsByCode.get(result.code) ?? { first: result, count: 0 };
    kind.count++;
    this.#errorsByCode.set(result.code, kind);
  }

  /** Of the results of the input's end, an absence that runs past `latest` rests on no data. */
  countEnding(results: readonly Result[], latest: number): void {
    const undecided = results.filter((result) => result.type === "match" && (result.end ?? latest) > latest);
    if (undecided.length === 0) return;
    const hasNot = this.#rules.documents.filter(
      (rule) => isRuleDocument(rule) && readPatternTree(rule).steps.some((step) => step.negated),
    );
    const ids = new Set<unknown>(hasNot.map(({ id }) => id));
    this.#absencesAtEnd = undecided.filter((result) => "rule" in result && ids.has(result.rule)).length;
  }

  print(ending: { interrupted: boolean; carried: boolean }): void {
    const rows = this.#rows();
    const lines: string[] = [];
    if (!this.#flags.quiet) {
      if (process.stderr.isTTY)
        lines.push(...(ending.interrupted ? [""] : []), ruleTable(rows, process.stderr), "");
      lines.push(this.#totals(ending.interrupted), ...this.#stillOpen(ending.carried).map(terminalSafe));
    }
    const shown = Object.values(this.#counts).reduce((sum, count) => sum + count);
    const repeated = process.stdout.isTTY && shown > RESULTS_IN_SIGHT ? this.#warnings : [];
    const warnings = [...repeated, ...this.#lateness(), ...this.#ending(), ...this.#findings(rows)];
    lines.push(...warnings.map((message) => this.#warning(message)));
    for (const { first, count } of this.#errorsByCode.values()) {
      const more = count > 1 ? ` (and ${counted(count - 1, "more like it", "more like it")})` : "";
      lines.push(`${paletteFor(process.stderr).error("error:")} ${terminalSafe(first.message)}${more}`);
    }
    if (lines.length > 0) this.#status.write(lines.join("\n"));
    else this.#status.clear();
  }

  #warning(message: string): string {
    return `${paletteFor(process.stderr).warning("warning:")} ${terminalSafe(message)}`;
  }

  #rows(): RuleRow[] {
    return this.#rules.documents.filter(isRuleDocument).map(({ id }) => {
      const now = this.#engine.ruleCounters(id);
      const before = this.#before.get(id);
      const since = (name: keyof RuleCounters) => Math.max(0, (now?.[name] ?? 0) - (before?.[name] ?? 0));
      return {
        id,
        events: since("events"),
        matches: since("matches"),
        timeouts: since("timeouts"),
        suppressed: since("suppressed"),
        missingKey: since("missingKey"),
      };
    });
  }

  #totals(interrupted: boolean): string {
    const { match, timeout, late, error } = this.#counts;
    const parts = [counted(match, "match", "matches")];
    if (timeout > 0) parts.push(counted(timeout, "timeout"));
    if (late > 0) parts.push(counted(late, "late event"));
    if (error > 0) parts.push(counted(error, "error"));
    const seconds = ((performance.now() - this.#started) / 1000).toFixed(2);
    return `${interrupted ? "Interrupted after" : "Read"} ${counted(this.events, "event")} in ${seconds} s: ${parts.join(", ")}.`;
  }

  #stillOpen(carried: boolean): string[] {
    const { partialMatches, buffered } = this.#engine.counters();
    const open = [counted(partialMatches, "partial match", "partial matches")];
    if (buffered > 0) open.push(`${counted(buffered, "event")} waiting for their turn`);
    if (!carried) return partialMatches + buffered > 0 ? [`Left open: ${open.join(" and ")}.`] : [];
    const ending = partialMatches + buffered > 0 ? " On the last run, add --finish to decide them." : "";
    return [`Saved ${open.join(" and ")} in ${this.#flags.state}.${ending}`];
  }

  #lateness(): string[] {
    const { late } = this.#counts;
    if (late === 0) return [];
    const needed = Math.ceil((this.#flags.lateness ?? 0) + this.#latestBy);
    const fact = `${counted(late, "event was", "events were")} late, by up to ${formatDuration(Math.ceil(this.#latestBy))}, and never matched by the rules that need a time.`;
    const lateness = needed > LONGEST_ADVISED_LATENESS ? undefined : `--lateness ${formatDuration(needed)}`;
    // Sorted, an event can be late only for what an earlier run has seen.
    if (this.#flags.sort || this.#lateForState) {
      const other = lateness === undefined ? "" : `, or use ${lateness} from the first run on`;
      return [`${fact} The state has seen later ones: run files in order and once each${other}.`];
    }
    return [`${fact} Add --sort${lateness === undefined ? "" : `, or ${lateness}`} to take them all.`];
  }

  #ending(): string[] {
    const count = this.#absencesAtEnd;
    if (count === 0) return [];
    const fact = `${counted(count, "absence was", "absences were")} decided only by the end of the input.`;
    const flag = this.#flags.finish ? "use --keep-open in place of --finish" : "add --keep-open";
    return [`${fact} If the data merely stops there, ${flag}.`];
  }

  #findings(rows: RuleRow[]): string[] {
    const keyless = rows
      .filter(({ missingKey }) => missingKey > 0)
      .map(
        ({ id, missingKey }) => `The rule ${id} passed over ${counted(missingKey, "event")} without its key.`,
      );
    const findings = [...(this.#survey?.findings() ?? []), ...keyless];
    if (findings.length <= MOST_FINDINGS) return findings;
    return [
      ...findings.slice(0, MOST_FINDINGS),
      `There are ${findings.length - MOST_FINDINGS} more such warnings.`,
    ];
  }
}
