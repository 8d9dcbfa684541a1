import { chooseRules, counted, isError, renderDiagnostics } from "@weir/authoring";
import { type LoadedRules, type LoadOptions, loadFunctions, loadRuleFiles } from "@weir/authoring/node";
import type { HostFunctions } from "@weir/conditions";
import { UsageError } from "../failure.ts";
import { type LimitFlags, limitsFrom } from "../flags/limits.ts";
import { hasColor } from "./output.ts";

export interface RuleFlags extends LimitFlags {
  functions?: string;
  /** Read by the commands that declare `--event-schema` themselves. */
  eventSchema?: string;
  events?: string[];
}

export type RulesAndFunctions = LoadedRules & { functions: HostFunctions | undefined };

export async function importFunctions(flags: RuleFlags): Promise<HostFunctions | undefined> {
  return flags.functions === undefined ? undefined : loadFunctions(flags.functions);
}

/** Imported on demand, since it loads ajv. */
export async function importEventSchema({ eventSchema }: RuleFlags): Promise<unknown> {
  if (eventSchema === undefined) return undefined;
  const { readEventSchema } = await import("./event-schema.ts");
  return (await readEventSchema(eventSchema)).schema;
}

export async function readRules(
  patterns: readonly string[],
  flags: RuleFlags,
  options: LoadOptions = {},
): Promise<RulesAndFunctions> {
  const functions = await importFunctions(flags);
  // These may be JSON files in the rules' folder.
  const exclude = [flags.eventSchema ?? [], flags.events ?? []].flat().filter((path) => path !== "-");
  return {
    ...(await loadRuleFiles(patterns, { functions, exclude, limits: limitsFrom(flags), ...options })),
    functions,
  };
}

/** As `readRules` without lint, but prints the diagnostics to standard error, and throws if any is an error. */
export async function requireRules(
  patterns: readonly string[],
  flags: RuleFlags,
  options: LoadOptions = {},
): Promise<RulesAndFunctions> {
  const loaded = await readRules(patterns, flags, { lint: false, ...options });
  insistOnValid(loaded);
  return loaded;
}

export function insistOnValid({ diagnostics, valid }: LoadedRules): void {
  if (diagnostics.length > 0) {
    process.stderr.write(`${renderDiagnostics(diagnostics, { color: hasColor(process.stderr) })}\n`);
  }
  if (!valid) throw new Error(`The rules have ${counted(diagnostics.filter(isError).length, "error")}.`);
}

/** The rules that `--rule` names, or all. */
export function chosenRules(
  { rules }: LoadedRules,
  ids: readonly string[] | undefined,
): LoadedRules["rules"] {
  try {
    const chosen = new Set(
      chooseRules(
        rules.map((rule) => rule.document),
        ids,
      ),
    );
    return rules.filter((rule) => chosen.has(rule.document));
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}
