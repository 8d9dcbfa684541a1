/** The rules of an engine, and how they change. A change costs what the changed rules cost, whatever else is there. */
import { checkRuleSet, type Diagnostic, InvalidRulesError } from "@weir/rule-schema";
import type { RuleChange } from "../contract.ts";
import { Channel } from "../dispatch/channel.ts";
import type { Settlement } from "../matching/settlement.ts";
import { endSilences } from "../state/silences.ts";
import { type Definition, type DefinitionOptions, defineRule, meanTheSame } from "./definition.ts";
import { Ledger } from "./ledger.ts";
import { Rule, type RuleContext } from "./rule.ts";

export class RuleSet {
  readonly input: Channel;
  /** The channels of the rules that others read `from`. */
  readonly channels = new Map<string, Channel>();
  readonly ledgers = new Map<string, Ledger>();
  /** The ids of the rules that read `from` each id. */
  private readonly readers = new Map<string, Set<string>>();
  private readonly context: RuleContext;
  private readonly options: DefinitionOptions;
  private readonly settlement: Settlement;
  private sequence = 0;

  constructor(context: RuleContext, options: DefinitionOptions, settlement: Settlement) {
    this.context = context;
    this.options = options;
    this.settlement = settlement;
    this.input = new Channel(context.functions, context.store);
  }

  allRules(): Rule[] {
    return [...this.ledgers.values()].flatMap((ledger) => ledger.versions);
  }

  change(set: readonly unknown[], remove: readonly string[], drain: boolean): RuleChange[] {
    const definitions = this.check(set, remove);
    const ids = new Set(definitions.map(({ document }) => document.id));
    return [
      ...remove.filter((id) => !ids.has(id)).map((id) => this.remove(id, drain)),
      ...definitions.map((definition) => this.set(definition, drain)),
    ];
  }

  /** Throws one `InvalidRulesError` with every fault that the change would bring. */
  check(set: readonly unknown[], remove: readonly string[]): Definition[] {
    const diagnostics: Diagnostic[] = [];
    const definitions = set.flatMap((document) => {
      try {
        return [defineRule(document, this.options)];
      } catch (error) {
        if (!(error instanceof InvalidRulesError)) throw error;
        for (const diagnostic of error.diagnostics) diagnostics.push(diagnostic);
        return [];
      }
    });
    const all = diagnostics.concat(checkRuleSet([...set, ...this.relatives(definitions, remove)]));
    if (all.some(({ severity }) => severity === "error")) throw new InvalidRulesError(all);
    return definitions;
  }

  set(definition: Definition, drain: boolean): RuleChange {
    const { id, enabled } = definition.document;
    const ledger = this.ledgerOf(id);
    const before = ledger.definition;
    const same = before !== null && meanTheSame(before, definition);
    // Disabling with `drain` asks for the matches under way to be finished and reported.
    const keeps = same && !(drain && enabled === false);
    const ended = keeps || before === null ? NOTHING_ENDED : this.retire(ledger, drain);
    this.link(ledger, definition);
    if (ledger.current) ledger.current.redefine(definition);
    else if (enabled !== false) ledger.current = this.addVersion(ledger, definition);
    this.tidy(ledger);
    return { id, outcome: before === null ? "added" : same ? "updated" : "restarted", ...ended };
  }

  ledgerOf(id: string): Ledger {
    let ledger = this.ledgers.get(id);
    if (!ledger) {
      ledger = new Ledger(id, this.sequence++);
      this.ledgers.set(id, ledger);
    }
    return ledger;
  }

  addVersion(ledger: Ledger, definition: Definition): Rule {
    const { from } = definition.document;
    let channel = from === undefined ? this.input : this.channels.get(from);
    if (!channel) {
      channel = new Channel(this.context.functions, this.context.store);
      this.channels.set(from as string, channel);
    }
    return new Rule(definition, ledger, this.sequence++, channel, this.context);
  }

  /** Lets go of the versions that will start no match and have none left. */
  tidy(ledger: Ledger): void {
    this.settlement.drained?.delete(ledger);
    for (const rule of ledger.versions) if (!rule.starts && rule.size === 0) this.dispose(rule);
    if (ledger.definition !== null || ledger.draining.length > 0) return;
    endSilences(this.context.store.arena, ledger);
    if (this.ledgers.get(ledger.id) === ledger) this.ledgers.delete(ledger.id);
  }

  private remove(id: string, drain: boolean): RuleChange {
    const ledger = this.ledgers.get(id);
    if (!ledger) return { id, outcome: "absent", ...NOTHING_ENDED };
    const ended = this.retire(ledger, drain);
    this.link(ledger, null);
    this.tidy(ledger);
    return { id, outcome: "removed", ...ended };
  }

  private retire(ledger: Ledger, drain: boolean): Pick<RuleChange, "dropped" | "draining"> {
    const { partialMatches } = ledger.counters();
    ledger.current?.setStarts(false);
    ledger.draining = ledger.versions;
    ledger.current = null;
    if (drain) return { dropped: 0, draining: partialMatches };
    for (const rule of ledger.draining) this.settlement.dropAll(rule);
    endSilences(this.context.store.arena, ledger);
    return { dropped: partialMatches, draining: 0 };
  }

  private dispose(rule: Rule): void {
    const { ledger, channel, definition } = rule;
    rule.dispose();
    if (ledger.current === rule) ledger.current = null;
    else ledger.draining = ledger.draining.filter((other) => other !== rule);
    if (channel !== this.input && channel.rules.size === 0)
      this.channels.delete(definition.document.from as string);
  }

  private link(ledger: Ledger, definition: Definition | null): void {
    const before = ledger.definition?.document.from;
    if (before !== undefined) {
      const readers = this.readers.get(before) as Set<string>;
      if (readers.delete(ledger.id) && readers.size === 0) this.readers.delete(before);
    }
    ledger.definition = definition;
    const from = definition?.document.from;
    if (from !== undefined)
      this.readers.set(from, (this.readers.get(from) ?? new Set<string>()).add(ledger.id));
  }

  /** The unchanged rules whose `from` links a change can break or close into a cycle. */
  private relatives(definitions: readonly Definition[], remove: readonly string[]): unknown[] {
    const seen = new Set([...remove, ...definitions.map(({ document }) => document.id)]);
    const wanted = [
      ...definitions.map(({ document }) => document.from),
      ...remove.flatMap((id) => [...(this.readers.get(id) ?? [])]),
    ];
    const documents: unknown[] = [];
    for (const id of wanted) {
      const document =
        id === undefined || seen.has(id) ? undefined : this.ledgers.get(id)?.definition?.document;
      if (!document) continue;
      seen.add(document.id);
      documents.push(document);
      wanted.push(document.from);
    }
    return documents;
  }
}

const NOTHING_ENDED = { dropped: 0, draining: 0 };
