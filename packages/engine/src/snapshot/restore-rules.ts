/** The rules of a snapshot as they were, so that their state can be read, and their change to the rules of today. */
import { InvalidRulesError } from "@weir/rule-schema";
import type { RuleChange } from "../contract.ts";
import type { Core } from "../core.ts";
import { ResultIds } from "../matching/result-ids.ts";
import type { Rule, Views } from "../matching/rule.ts";
import type { SharedWindow } from "../matching/windows.ts";
import { compileRule, type Program } from "../program/program.ts";
import type { Checked } from "../rules/documents.ts";
import type { Ledger } from "../rules/ledger.ts";
import { DeadlineQueue } from "../state/deadlines.ts";
import type { SavedHead, SavedRule, SavedVersion, SavedViews } from "./format.ts";
import { need, type PendingTimers } from "./lane-reader.ts";
import { numberOf } from "./piece.ts";
import { decodeValue } from "./values.ts";

export class RestoredRules {
  /** By the numbers under which they were saved. A rule that is no longer valid has none. */
  readonly versions: (Rule | undefined)[] = [];
  readonly windows: (SharedWindow | undefined)[] = [];
  private readonly core: Core;
  private readonly saved: readonly SavedRule[];
  private readonly documents: ReadonlyMap<string, Checked>;
  private readonly ledgers: readonly Ledger[];
  private readonly timers: PendingTimers;
  /** A queue of their own, since silences may be from before `suppress` changed. */
  private readonly alarms: DeadlineQueue;

  constructor(core: Core, head: SavedHead, documents: readonly Checked[], timers: PendingTimers) {
    this.core = core;
    this.saved = head.rules;
    this.documents = new Map(documents.map((document) => [document.id, document]));
    this.timers = timers;
    this.alarms = new DeadlineQueue(0, core.store.deadlines);
    this.ledgers = head.rules.map((rule) => this.addLedger(rule));
    for (const [id, saved] of head.retiredIds ?? []) {
      const ids = new ResultIds(id);
      ids.restore(saved);
      core.versions.retiredIds.set(id, ids);
    }
  }

  addSilence(rule: number, key: string, deadline: number): void {
    const account = need(this.ledgers[rule]);
    if (account.versions.length === 0 && account.program === null) return;
    this.timers.add(
      this.alarms,
      account.addAlarm(this.core.store.deadlines, { kind: "silence", account, key }),
      deadline,
    );
  }

  /** Sets all of today's documents, once the state has been read. */
  change(): RuleChange[] {
    const { rules, versions, context } = this.core;
    const changes = this.saved.map((saved, at) => this.changeRule(saved, this.ledgers[at] as Ledger));
    const known = new Set(this.saved.map(({ id }) => id));
    for (const document of this.documents.values())
      if (document.kind !== "rule" || !known.has(document.id)) rules.set(document, false);
    if (context.traced)
      for (const rule of this.versions) if (rule?.following) versions.sharedStarts.leave(rule, true);
    return changes;
  }

  private changeRule(saved: SavedRule, ledger: Ledger): RuleChange {
    const { rules, versions } = this.core;
    const { id } = saved;
    const document = this.documents.get(id);
    const lost = [saved.current, ...saved.draining].reduce(
      (sum, it) => sum + (it && !this.versions[it.number] ? it.size : 0),
      0,
    );
    const wasInvalid = saved.document !== undefined && ledger.program === null;
    let change: Omit<RuleChange, "id"> = { outcome: "updated", dropped: 0, draining: 0 };
    if (document?.kind !== "rule") {
      change = versions.remove(id, saved.removed === true);
    } else if (ledger.program === document.program) {
      rules.adopt(document);
      if (ledger.current) versions.sharedStarts.join(ledger.current);
      versions.tidy(ledger);
    } else {
      const unfinished = wasInvalid ? versions.remove(id, false).dropped : 0;
      change = rules.set(document, false);
      if (wasInvalid) change = { ...change, outcome: "restarted", dropped: unfinished };
    }
    const draining = ledger.draining.reduce((sum, { size }) => sum + size, 0);
    return { id, outcome: change.outcome, dropped: change.dropped + lost, draining };
  }

  private addLedger(saved: SavedRule): Ledger {
    const { versions, store } = this.core;
    const ledger = versions.ledgerOf(saved.id);
    const { events, matches, timeouts, suppressed, missingKey, dropped } = saved.counts;
    Object.assign(ledger, { events, matches, timeouts, suppressed, missingKey, dropped });
    ledger.work = saved.cost?.work ?? 0;
    ledger.overBudget = saved.cost?.overBudget ?? 0;
    ledger.ids.restore(saved.ids);
    ledger.lastMatchAt = numberOf(saved.lastMatchAt);
    for (const [limit, text, key, count, deadline] of saved.losses ?? []) {
      const loss = { kind: "loss", account: ledger, limit, text, key: decodeValue(key), count } as const;
      this.timers.add(this.alarms, ledger.addAlarm(store.deadlines, loss), deadline);
    }
    for (const version of saved.draining) {
      const program = this.compile(version.document);
      if (program) ledger.draining = [...ledger.draining, this.addVersion(ledger, program, version, false)];
    }
    if (saved.document !== undefined) this.addCurrent(ledger, saved);
    else if (!saved.removed) this.setAfresh(ledger);
    if (saved.muted !== undefined && (saved.document !== undefined || saved.removed))
      ledger.muted = saved.muted;
    return ledger;
  }

  /** A rule that had no state is today's from the start. Whatever it has left to drain is reported. */
  private setAfresh(ledger: Ledger): void {
    const document = this.documents.get(ledger.id);
    if (document?.kind !== "rule") return;
    const { program } = document;
    const { versions } = this.core;
    if (program.windows.length > 0) {
      versions.set(program, true);
      return;
    }
    ledger.program = program;
    if (program.document.enabled !== false)
      ledger.current = versions.addVersion(ledger, program, new Map(), true);
    else ledger.muted = ledger.draining.length === 0;
  }

  private addCurrent(ledger: Ledger, saved: SavedRule): void {
    const { versions } = this.core;
    const today = this.documents.get(ledger.id);
    const isSame =
      today?.kind === "rule" && JSON.stringify(today.program.document) === JSON.stringify(saved.document);
    const program = isSame ? today.program : this.compile(saved.document);
    if (!program) return;
    const enabled = program.document.enabled !== false;
    const views = this.viewsOf(program, saved.views);
    const channel = versions.channelOf(program);
    ledger.program = program;
    ledger.muted = !enabled && saved.current !== undefined;
    for (const view of views.values()) channel.windows.hold(view, ledger);
    if (views.size > 0) versions.holdWindows(ledger, { channel, views });
    if (saved.current) ledger.current = this.addVersion(ledger, program, saved.current, enabled);
    else if (enabled) ledger.current = versions.addVersion(ledger, program, views, true);
  }

  private addVersion(
    ledger: Ledger,
    program: Program,
    { number, views, follows }: SavedVersion,
    starts: boolean,
  ): Rule {
    const { versions } = this.core;
    const rule = versions.addVersion(ledger, program, this.viewsOf(program, views), starts);
    this.versions[number] = rule;
    if (follows) this.versions[follows[0]] = need(versions.sharedStarts.rejoin(rule, follows[1]));
    return rule;
  }

  private viewsOf(program: Program, saved: SavedViews = []): Views {
    const { windows } = this.core.versions.channelOf(program);
    return new Map(
      program.windows.map((wanted) => {
        const [, number, since] = need(saved.find(([name]) => name === wanted.name));
        this.windows[number] ??= windows.add(program, wanted);
        return [wanted.name, windows.viewOf(this.windows[number], since)];
      }),
    );
  }

  /** Undefined for a rule that is no longer valid, as when a function that it calls is gone. */
  private compile(document: unknown): Program | undefined {
    try {
      return compileRule(document, this.core.context);
    } catch (error) {
      if (error instanceof InvalidRulesError) return undefined;
      throw error;
    }
  }
}
