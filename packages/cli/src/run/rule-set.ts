import { counted } from "@weir/authoring";
import { createTimeReader, type HostFunctions } from "@weir/conditions";
import type { RuleChange } from "@weir/engine";

import type { EventChecker } from "@weir/events/node";
import type { AnyDocument, RuleLimits } from "@weir/rule-schema";

import { readEventSchema } from "../authoring/event-schema.ts";
import { UsageError } from "../failure.ts";
import { limitsFrom } from "../flags/limits.ts";
import { loadRules } from "../flags/rules.ts";
import type { RunFlags } from "./flags.ts";

/** What a run loads before it reads any event. */
export interface RuleSet {
  /** Rules, lists and conditions. A new array after each change, so that whoever depends on the rules can tell. */
  documents: readonly AnyDocument[];
  functions: HostFunctions | undefined;
  checkEvent: EventChecker | undefined;
  /** What it takes to load the rules again. */
  source: { patterns: string[]; limits: Partial<RuleLimits>; exclude: string[] };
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
  const { documents, functions } = await loadRules(patterns, flags, { limits, exclude, lint: true });
  const checkEvent =
    flags.eventSchema === undefined ? undefined : (await readEventSchema(flags.eventSchema)).check;
  return { documents, functions, checkEvent, source: { patterns, limits, exclude } };
}

export function describeChange({ id, outcome, dropped, draining }: RuleChange): string {
  const parts = [`The rule ${id} was ${outcome === "restarted" ? "changed, and starts afresh" : outcome}`];
  if (dropped > 0) parts.push(`${counted(dropped, "partial match", "partial matches")} dropped`);
  if (draining > 0) parts.push(`${counted(draining, "partial match", "partial matches")} left to finish`);
  return `${parts.join("; ")}.`;
}
