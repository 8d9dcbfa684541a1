/** The versions of rules: which of them start matches, which only drain, and what an edit keeps. */
import type { RuleChange } from "../contract.ts";
import { Channel } from "../matching/channel.ts";
import type { Completion } from "../matching/completion.ts";
import type { Context } from "../matching/context.ts";
import type { Cursor } from "../matching/cursor.ts";
import type { ResultIds } from "../matching/result-ids.ts";
import { Rule, type Views } from "../matching/rule.ts";
import { canShareStarts, type SharedStarts } from "../matching/shared-starts.ts";
import { meanTheSame } from "../program/meaning.ts";
import type { Program } from "../program/program.ts";
import { TIMER_DEADLINE } from "../state/deadlines.ts";
import { Ledger } from "./ledger.ts";

const NOTHING_ENDED = { dropped: 0, draining: 0 };
const NO_VIEWS: Views = new Map();
const MOST_RETIRED = 1000;

const isEnabled = ({ document }: Program): boolean => document.enabled !== false;

export class Versions {
  readonly input: Channel<Rule>;
  /** The channels of the rules that others read `from`. */
  readonly channels = new Map<string, Channel<Rule>>();
  readonly ledgers = new Map<string, Ledger>();
  /** Of rules that were removed lately. One that comes back must not give the ids of its last results again. */
  readonly retiredIds = new Map<string, ResultIds>();
  readonly sharedStarts: SharedStarts;
  private readonly context: Context;
  private readonly cursor: Cursor;
  private readonly completion: Completion;
  private sequence = 0;

  constructor(context: Context, cursor: Cursor, completion: Completion, sharedStarts: SharedStarts) {
    this.context = context;
    this.cursor = cursor;
    this.completion = completion;
    this.sharedStarts = sharedStarts;
    this.input = new Channel(context);
  }

  /** With the holders of shared starts. */
  allRules(): Rule[] {
    return [
      ...[...this.ledgers.values()].flatMap((ledger) => ledger.versions),
      ...this.sharedStarts.active.keys(),
    ];
  }

  allChannels(): Channel<Rule>[] {
    return [this.input, ...this.channels.values()];
  }

  partialMatchesOf(ledger: Ledger): number {
    return ledger.sum((version) => version.size + this.sharedStarts.pendingOf(version));
  }

  set(program: Program, drain: boolean): RuleChange {
    const { id } = program.document;
    const ledger = this.ledgerOf(id);
    const before = ledger.program;
    const same = before !== null && meanTheSame(before, program);
    const enabled = isEnabled(program);
    // Disabling with `drain` asks for the matches under way to be finished and reported.
    const keeps = same && !(drain && !enabled);
    const ended = keeps || before === null ? NOTHING_ENDED : this.retire(ledger, drain);
    if (enabled) ledger.muted = false;
    else if (!drain && (before === null || isEnabled(before))) ledger.muted = true;
    ledger.program = program;
    const views = this.openWindows(ledger, program);
    if (ledger.current) this.update(ledger.current, program, views);
    else if (enabled) ledger.current = this.addVersion(ledger, program, views, true);
    if (ledger.current) this.sharedStarts.join(ledger.current);
    if (!program.suppress?.until) this.endSilences(ledger, true);
    this.tidy(ledger);
    return { id, outcome: before === null ? "added" : same ? "updated" : "restarted", ...ended };
  }

  remove(id: string, drain: boolean): RuleChange {
    const ledger = this.ledgers.get(id);
    if (!ledger) return { id, outcome: "absent", ...NOTHING_ENDED };
    const ended = this.retire(ledger, drain);
    ledger.program = null;
    this.holdWindows(ledger, null);
    this.tidy(ledger);
    return { id, outcome: "removed", ...ended };
  }

  ledgerOf(id: string): Ledger {
    let ledger = this.ledgers.get(id);
    if (!ledger) {
      ledger = new Ledger(id, this.sequence++);
      ledger.isRead = this.channels.has(id);
      ledger.ids = this.retiredIds.get(id) ?? ledger.ids;
      this.retiredIds.delete(id);
      this.ledgers.set(id, ledger);
    }
    return ledger;
  }

  channelOf({ document: { from } }: Program): Channel<Rule> {
    if (from === undefined) return this.input;
    const channel = this.channels.get(from) ?? new Channel<Rule>(this.context);
    const source = this.ledgers.get(from);
    this.channels.set(from, channel);
    if (source) source.isRead = true;
    return channel;
  }

  addVersion(ledger: Ledger, program: Program, views: Views, starts: boolean): Rule {
    const rule = new Rule(program, ledger, this.sequence++, this.channelOf(program), this.context);
    rule.bind(program, views, starts);
    return rule;
  }

  /** Gives a ledger views that are already held for it, and lets go of those that it had. */
  holdWindows(ledger: Ledger, windows: Ledger["windows"]): void {
    const before = ledger.windows;
    ledger.windows = windows;
    if (before === null) return;
    for (const view of before.views.values()) before.channel.windows.release(view, ledger);
    this.closeIfUnused(before.channel);
  }

  /** Lets go of the versions that will start no match and have none left. */
  tidy(ledger: Ledger): void {
    for (const rule of ledger.versions) {
      // A disabled rule must not miss the event that ends a silence.
      const awaitsRecovery = rule === ledger.current && rule.recovery !== null && ledger.silences?.size;
      if (!rule.starts && rule.size === 0 && !awaitsRecovery) this.dispose(ledger, rule);
    }
    if (ledger.program !== null || ledger.draining.length > 0 || this.ledgers.get(ledger.id) !== ledger)
      return;
    this.endSilences(ledger, false);
    for (const timer of ledger.losses?.values() ?? [])
      ledger.removeAlarm(this.context.store.deadlines, timer);
    this.ledgers.delete(ledger.id);
    if (
      ledger.ids.untimed === 0 &&
      !(ledger.ids.moment >= this.cursor.time || Number.isNaN(this.cursor.time))
    )
      return;
    this.retiredIds.set(ledger.id, ledger.ids);
    if (this.retiredIds.size > MOST_RETIRED)
      this.retiredIds.delete(this.retiredIds.keys().next().value as string);
  }

  private openWindows(ledger: Ledger, program: Program): Views {
    if (program.windows.length === 0) {
      this.holdWindows(ledger, null);
      return NO_VIEWS;
    }
    const channel = this.channelOf(program);
    const open = (wanted: Program["windows"][number]) =>
      channel.windows.open(ledger, program, wanted, ledger.windows?.views.get(wanted.name));
    const views = new Map(program.windows.map((wanted) => [wanted.name, open(wanted)]));
    this.holdWindows(ledger, { channel, views });
    return views;
  }

  private update(rule: Rule, program: Program, views: Views): void {
    const seesTheSame = [...rule.views].every(([name, view]) => views.get(name) === view);
    if (!(isEnabled(program) && canShareStarts(program) && seesTheSame)) this.sharedStarts.leave(rule, true);
    rule.bind(program, views, isEnabled(program));
  }

  private retire(ledger: Ledger, drain: boolean): Pick<RuleChange, "dropped" | "draining"> {
    const { current } = ledger;
    const partialMatches = this.partialMatchesOf(ledger);
    if (current !== null) {
      this.sharedStarts.leave(current, drain);
      current.bind(current.program, current.views, false);
    }
    ledger.draining = ledger.versions;
    ledger.current = null;
    if (drain) return { dropped: 0, draining: partialMatches };
    for (const rule of ledger.draining) this.completion.dropAll(rule);
    this.endSilences(ledger, false);
    return { dropped: partialMatches, draining: 0 };
  }

  /** With `onlyEndless`, those that no time would end. */
  private endSilences(ledger: Ledger, onlyEndless: boolean): void {
    const { store } = this.context;
    for (const timer of ledger.silences?.values() ?? [])
      if (!onlyEndless || store.getFloat(timer, TIMER_DEADLINE) === Infinity)
        ledger.removeAlarm(store.deadlines, timer);
  }

  private dispose(ledger: Ledger, rule: Rule): void {
    this.completion.drained?.delete(rule);
    rule.dispose();
    if (ledger.current === rule) ledger.current = null;
    else ledger.draining = ledger.draining.filter((other) => other !== rule);
    this.closeIfUnused(rule.channel);
  }

  private closeIfUnused(channel: Channel<Rule>): void {
    if (channel === this.input || channel.rules.size > 0 || channel.windows.all.size > 0) return;
    const [from] = [...this.channels].find(([, known]) => known === channel) ?? [];
    const source = from === undefined ? undefined : this.ledgers.get(from);
    if (from !== undefined) this.channels.delete(from);
    if (source) source.isRead = false;
  }
}
