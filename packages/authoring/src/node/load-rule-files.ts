import { resolve } from "node:path";
import { type CheckedRules, type CheckOptions, checkFiles, noRulesIn } from "../source/check.ts";
import { fileDiagnostic, type ParsedRuleText, parseRuleText } from "../source/rule-text.ts";
import { findRuleFiles, isGlob, STANDARD_INPUT, stat } from "./find-files.ts";
import { causeOf, FileTooLargeError, readText } from "./read-text.ts";

export interface LoadOptions extends CheckOptions {
  /** Files to pass over where a folder or glob holds them, such as the event schema. */
  exclude?: readonly string[];
}

export interface LoadedRules extends CheckedRules {
  /** Every file that was found, once. */
  files: string[];
}

/** Reads and checks the rules of files, folders and globs; `-` is standard input. Every fault is a diagnostic. */
export async function loadRuleFiles(
  patterns: string | readonly string[],
  options: LoadOptions = {},
): Promise<LoadedRules> {
  const excluded = new Set(options.exclude?.map((path) => resolve(path)));
  const byPath = new Map<string, ParsedRuleText>();
  const files: string[] = [];
  const failed: ParsedRuleText[] = [];

  for (const pattern of [patterns].flat()) {
    let found: string[];
    try {
      found = await findRuleFiles(pattern);
    } catch (error) {
      failed.push(unreadable((error as NodeJS.ErrnoException).path ?? pattern, error));
      continue;
    }
    let holdsAnything = false;
    for (const file of found) {
      const path = resolve(file);
      if (excluded.has(path)) {
        // The shell has expanded a glob, so the others that it matched are patterns of their own.
        holdsAnything ||= file === pattern && patterns.length > 1;
        continue;
      }
      let parsed = byPath.get(path);
      if (!parsed) {
        parsed = await readRuleFile(file);
        byPath.set(path, parsed);
        files.push(file);
      }
      holdsAnything ||= parsed.rules.length + parsed.diagnostics.length > 0;
    }
    if (!holdsAnything) failed.push({ rules: [], diagnostics: [nothingAt(pattern)] });
  }
  return { ...checkFiles([...byPath.values(), ...failed], options), files };
}

async function readRuleFile(file: string): Promise<ParsedRuleText> {
  const name = file === STANDARD_INPUT ? "<stdin>" : file;
  let text: string;
  try {
    text = await readText(file);
  } catch (error) {
    return unreadable(name, error);
  }
  // An empty file is more likely one that was cut short than one that is meant to say nothing.
  return text.trim() === "" ? { rules: [], diagnostics: [noRulesIn(name)] } : parseRuleText(text, name);
}

function unreadable(file: string, error: unknown): ParsedRuleText {
  const fault =
    error instanceof FileTooLargeError
      ? { code: "file-too-large", message: error.message, fix: "Split its rules over several files." }
      : { code: "unreadable-file", message: `The file cannot be read: ${causeOf(error)}.` };
  return { rules: [], diagnostics: [fileDiagnostic(file, fault)] };
}

function nothingAt(pattern: string) {
  const found = stat(pattern);
  if (pattern === STANDARD_INPUT) return noRulesIn("<stdin>");
  if (found && !found.isDirectory()) return noRulesIn(pattern);
  const fix = "Rule files end in .json or .jsonc.";
  if (found) return fileDiagnostic(pattern, { code: "no-rules", message: "The folder holds no rule.", fix });
  if (isGlob(pattern))
    return fileDiagnostic(pattern, { code: "no-rules", message: "The glob finds no rule.", fix });
  return fileDiagnostic(pattern, { code: "no-rules", message: "There is no such file or folder." });
}
