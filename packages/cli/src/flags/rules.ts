import type { LoadOptions } from "@weir/authoring/node";
import type { HostFunctions } from "@weir/conditions";
import type { RuleDocument } from "@weir/rule-schema";
import type { Command } from "commander";
import type { RuleFlags } from "../authoring/load-rules.ts";
import { addLimitFlags } from "./limits.ts";

export type { RuleFlags };

export function addRuleFlags(command: Command): Command {
  return addLimitFlags(command).option(
    "--functions <module>",
    "a JavaScript module that exports your own functions for conditions",
  );
}

export const RULES_ARGUMENT = "rule files, folders or globs; - is standard input";

/** Adds `--rule`, which gives `flags.rule` as an array of ids. */
export function addRuleChoiceFlag(command: Command): Command {
  return command.option("--rule <id>", "only this rule; repeatable", (id, earlier: string[] = []) => [
    ...earlier,
    id,
  ]);
}

/** The module of `--functions`, for a command that takes its rules from a store. */
export async function functionsFrom(flags: RuleFlags): Promise<HostFunctions | undefined> {
  return (await import("../authoring/load-rules.ts")).importFunctions(flags);
}

/** Loads files, folders and globs. Prints their diagnostics to standard error, and throws if any is an error. */
export async function loadRules(
  patterns: readonly string[],
  flags: RuleFlags,
  options: LoadOptions = {},
): Promise<{ documents: RuleDocument[]; functions: HostFunctions | undefined }> {
  const { rules, functions } = await (await import("../authoring/load-rules.ts")).requireRules(
    patterns,
    flags,
    options,
  );
  return { documents: rules.map((rule) => rule.document), functions };
}
