import { counted } from "@weir/authoring";
import { loadEventSchema } from "@weir/authoring/node";
import { createTimeReader, type HostFunctions } from "@weir/conditions";
import type { Engine, RuleChange } from "@weir/engine";

import { createEventChecker, type EventChecker } from "@weir/events/node";
import type { RuleDocument } from "@weir/rule-schema";
import type { Watcher } from "@weir/store";
import type { RunFlags } from "../commands/run.ts";
import { UsageError } from "../failure.ts";
import { limitsFrom } from "../flags/limits.ts";
import { loadRules } from "../flags/rules.ts";
import type { StatusLine } from "./status-line.ts";

/** What a run loads before it reads any event. */
export interface RuleSet {
  /** A new array after each change, so that whoever depends on the rules can tell. */
  documents: readonly RuleDocument[];
  functions: HostFunctions | undefined;
  checkEvent: EventChecker | undefined;
  watch(engine: Engine, status: StatusLine): Promise<Watcher>;
}

export async function loadRuleSet(patterns: string[], flags: RunFlags): Promise<RuleSet> {
  const { timeUnit, timeFormat, timeZone, timeYear } = flags;
  try {
    createTimeReader({ timeUnit, timeFormat, timeZone, timeYear });
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
  const limits = limitsFrom(flags);
  // These may be JSON files in the rules' folder.
  const exclude = [flags.eventSchema ?? [], flags.state ?? [], flags.events ?? []]
    .flat()
    .filter((path) => path !== "-");
  const { documents, functions } = await loadRules(patterns, flags, { limits, exclude });
  const checkEvent = flags.eventSchema === undefined ? undefined : await loadEventChecker(flags.eventSchema);

  const rules: RuleSet = {
    documents,
    functions,
    checkEvent,
    async watch(engine, status) {
      const { watchFolder } = await import("@weir/store");
      return watchFolder(patterns, {
        ...{ functions, limits, exclude, drain: flags.drain, current: rules.documents },
        onChange({ set, remove, drain }) {
          const changes = engine.changeRules({ set, remove, drain });
          const replaced = new Set([...remove, ...set.map(({ id }) => id)]);
          rules.documents = [...rules.documents.filter(({ id }) => !replaced.has(id)), ...set];
          for (const change of changes) status.say(describeChange(change));
        },
        onInvalid({ message }) {
          for (const line of `warning: ${message}`.split("\n")) status.say(line);
        },
        onError: (error) => status.say(`warning: Cannot reload the rules: ${error.message}`),
      });
    },
  };
  return rules;
}

export function describeChange({ id, outcome, dropped, draining }: RuleChange): string {
  const parts = [`The rule ${id} was ${outcome === "restarted" ? "changed, and starts afresh" : outcome}`];
  if (dropped > 0) parts.push(`${counted(dropped, "partial match", "partial matches")} dropped`);
  if (draining > 0) parts.push(`${counted(draining, "partial match", "partial matches")} left to finish`);
  return `${parts.join("; ")}.`;
}

async function loadEventChecker(path: string): Promise<EventChecker> {
  const schema = await loadEventSchema(path);
  try {
    return createEventChecker(schema);
  } catch (error) {
    throw new Error(`${path}:  ${(error as Error).message}`);
  }
}
