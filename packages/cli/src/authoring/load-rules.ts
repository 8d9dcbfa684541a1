import { counted, renderDiagnostics } from "@weir/authoring";
import { type LoadedRules, type LoadOptions, loadFunctions, loadRuleFiles } from "@weir/authoring/node";
import type { HostFunctions } from "@weir/conditions";
import type { RuleFlags } from "../flags/rules.ts";

export type RulesAndFunctions = LoadedRules & { functions: HostFunctions | undefined };

export async function importFunctions(flags: RuleFlags): Promise<HostFunctions | undefined> {
  return flags.functions === undefined ? undefined : loadFunctions(flags.functions);
}

export async function readRules(
  patterns: readonly string[],
  flags: RuleFlags,
  options: LoadOptions = {},
): Promise<RulesAndFunctions> {
  const functions = await importFunctions(flags);
  const exclude = flags.eventSchema === undefined ? [] : [flags.eventSchema];
  return { ...(await loadRuleFiles(patterns, { functions, exclude, ...options })), functions };
}

/** As `readRules`, but prints the diagnostics to standard error, and throws if any is an error. */
export async function requireRules(
  patterns: readonly string[],
  flags: RuleFlags,
  options: LoadOptions = {},
): Promise<RulesAndFunctions> {
  const loaded = await readRules(patterns, flags, options);
  if (loaded.diagnostics.length > 0) {
    process.stderr.write(`${renderDiagnostics(loaded.diagnostics, { color: hasColor(process.stderr) })}\n`);
  }
  if (loaded.valid) return loaded;
  const errors = loaded.diagnostics.filter(({ severity }) => severity === "error").length;
  throw new Error(`The rules have ${counted(errors, "error")}.`);
}

/** Honours NO_COLOR, and never colours a pipe. */
export function hasColor(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && stream.hasColors();
}
