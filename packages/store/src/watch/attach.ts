import type { Engine, RuleChange } from "@weir/engine";
import { InvalidRulesError } from "@weir/rule-schema";
import type { RuleStore } from "../contract.ts";
import type { ListUpdate, RuleBatch, Watcher } from "./contract.ts";
import { type FolderWatchOptions, watchFolder } from "./folder.ts";
import { invalidRule, reportInvalid } from "./handover.ts";

/** `functions`, `limits`, `exclude` and `drain` are for a folder. A store has its own, and keeps `drain` with each version. */
export interface AttachOptions extends Omit<FolderWatchOptions, "onChange"> {
  /** Told what each batch did to the engine, the first included. */
  onApplied?(changes: RuleChange[]): void;
}

type Target = Pick<Engine, "changeRules" | "ruleIds"> & Partial<Pick<Engine, "changeList">>;

/**
 * Keeps an engine's rules equal to those of a store, or of files, folders and globs. Resolves once they are
 * loaded. Rules that the engine has from elsewhere are left alone.
 */
export function attachRules(
  engine: Target,
  source: RuleStore | string | readonly string[],
  options: AttachOptions = {},
): Promise<Watcher> {
  function onChange(batch: RuleBatch): void {
    let changes: RuleChange[];
    try {
      changes = engine.changeRules({ set: batch.set, remove: batch.remove, drain: batch.drain });
    } catch (error) {
      if (!(error instanceof InvalidRulesError)) throw error;
      changes = applySingly(engine, batch, options);
    }
    for (const { id, ...items } of batch.lists ?? [])
      changes.push(...changeItems(engine, id, items, options));
    options.onApplied?.(changes);
  }

  const watching = { ...options, onChange };
  return typeof source === "object" && "watch" in source
    ? source.watch({ ...watching, listChanges: engine.changeList !== undefined })
    : watchFolder(source, watching);
}

/** An engine with lower limits than the store can refuse a list, or more items of one. */
function changeItems(
  engine: Target,
  id: string,
  items: Omit<ListUpdate, "id">,
  options: AttachOptions,
): RuleChange[] {
  try {
    engine.changeList?.(id, items);
    return [{ id, outcome: "updated", dropped: 0, draining: 0 }];
  } catch (error) {
    if (!(error instanceof InvalidRulesError)) throw error;
    reportInvalid(invalidRule({ id, diagnostics: [...error.diagnostics] }, "Its last good version"), options);
    return [];
  }
}

/**
 * An engine with other functions or limits than the store can refuse a rule, which must not hold up the rest.
 * A change may depend on another, so the refused ones are tried again until none gets through.
 */
function applySingly(
  engine: Target,
  { set, remove, drain }: RuleBatch,
  options: AttachOptions,
): RuleChange[] {
  const changes: RuleChange[] = [];
  let waiting = [
    ...set.map((rule) => ({ id: rule.id, change: { set: [rule], drain } })),
    ...remove.map((id) => ({ id, change: { remove: [id], drain } })),
  ];
  for (;;) {
    const refused = waiting.flatMap((item) => {
      try {
        changes.push(...engine.changeRules(item.change));
        return [];
      } catch (error) {
        if (!(error instanceof InvalidRulesError)) throw error;
        return [{ ...item, diagnostics: [...error.diagnostics] }];
      }
    });
    if (refused.length === waiting.length) {
      const running = new Set(engine.ruleIds());
      for (const { id, diagnostics } of refused) {
        reportInvalid(
          invalidRule({ id, diagnostics }, running.has(id) ? "Its last good version" : undefined),
          options,
        );
      }
      return changes;
    }
    waiting = refused;
  }
}
