import { existsSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type LocatedDiagnostic, locateDiagnostic, parseRuleText, type SourceRule } from "@weir/authoring";
import { findRuleFiles, readText } from "@weir/authoring/node";
import { validateRule } from "@weir/conditions";
import type { CheckOptions } from "../contract.ts";
import { messageOf } from "../database/errors.ts";

/** An editor saves by emptying or moving a file first. A change counts once the files have stood still this long. */
const SETTLE_MS = 100;
const SETTLE_ATTEMPTS = 5;
/** Some file systems keep times to two seconds, so a file this fresh can change and keep its stamp. */
const COARSEST_STAMP_MS = 2_500;

export interface RuleFile {
  name: string;
  /** Faults of the file as a whole. With any, it has no rules. */
  errors: LocatedDiagnostic[];
  rules: { source: SourceRule; errors: LocatedDiagnostic[] }[];
}

interface Sighting {
  name: string;
  stamp: string;
  fresh: boolean;
}

/** Polls, since `fs.watch` is silent on network drives and in many containers. Reads only files that changed. */
export class FolderFiles {
  readonly #patterns: readonly string[];
  readonly #options: CheckOptions;
  #known = new Map<string, Sighting & { text?: string; file: RuleFile }>();
  #files: RuleFile[] | undefined;

  constructor(patterns: readonly string[], { functions, limits }: CheckOptions) {
    if (patterns.includes("-")) throw new Error("Rules from standard input cannot be watched.");
    this.#patterns = patterns;
    this.#options = { functions, limits };
  }

  /** The same array as last time if nothing changed. */
  async read(): Promise<readonly RuleFile[]> {
    let before: ReadonlyMap<string, Sighting> = this.#known;
    let found = await this.#scan();
    for (let attempt = 0; this.#files && attempt < SETTLE_ATTEMPTS && !sameStamps(before, found); attempt++) {
      await sleep(SETTLE_MS);
      [before, found] = [found, await this.#scan()];
    }

    const known = new Map<string, Sighting & { text?: string; file: RuleFile }>();
    let changed = found.size !== this.#known.size;
    for (const [path, sighting] of found) {
      const last = this.#known.get(path);
      const next = last?.stamp === sighting.stamp && !last.fresh ? last : await this.#load(sighting, last);
      changed ||= next.file !== last?.file;
      known.set(path, next);
    }
    this.#known = known;
    if (changed || !this.#files) this.#files = [...known.values()].map(({ file }) => file);
    return this.#files;
  }

  async #scan(): Promise<Map<string, Sighting>> {
    const found = new Map<string, Sighting>();
    for (const pattern of this.#patterns) {
      const names = await findRuleFiles(pattern);
      // More likely a volume that is not mounted than a wish to remove every rule.
      if (names.length === 0 && !/[*?[{]/.test(pattern) && !existsSync(pattern)) {
        throw new Error(`There is no file or folder ${JSON.stringify(pattern)}.`);
      }
      for (const name of names) {
        const stats = statSync(name, { throwIfNoEntry: false });
        if (stats && !stats.isFile())
          throw new Error(`${JSON.stringify(name)} is not a file that can be watched.`);
        const stamp = `${stats?.ino} ${stats?.size} ${stats?.mtimeMs} ${stats?.ctimeMs}`;
        found.set(resolve(name), {
          name,
          stamp,
          fresh: Date.now() - (stats?.ctimeMs ?? 0) < COARSEST_STAMP_MS,
        });
      }
    }
    return found;
  }

  async #load(sighting: Sighting, last: { text?: string; file: RuleFile } | undefined) {
    const { name } = sighting;
    let text: string;
    try {
      text = await readText(name);
    } catch (error) {
      const file = faultyFile(name, "unreadable-file", `The file cannot be read: ${messageOf(error)}`);
      return { ...sighting, fresh: true, file };
    }
    return { ...sighting, text, file: text === last?.text ? last.file : this.#check(name, text) };
  }

  #check(name: string, text: string): RuleFile {
    if (text.trim() === "") return faultyFile(name, "no-rules", "The file holds no rule.");
    const parsed = parseRuleText(text, name);
    const errors = parsed.diagnostics.filter(isError);
    const rules = (errors.length > 0 ? [] : parsed.rules).map((source) => {
      const faults = validateRule(source.document, this.#options).diagnostics.filter(isError);
      return { source, errors: faults.map((fault) => locateDiagnostic(source, fault)) };
    });
    return { name, errors, rules };
  }
}

function isError({ severity }: { severity: string }): boolean {
  return severity === "error";
}

function faultyFile(name: string, code: string, message: string): RuleFile {
  const place = { file: name, line: 1, column: 1, endColumn: 1, from: 0, to: 0 };
  return { name, rules: [], errors: [{ severity: "error", code, message, path: "", ...place }] };
}

function sameStamps(a: ReadonlyMap<string, Sighting>, b: ReadonlyMap<string, Sighting>): boolean {
  return a.size === b.size && [...a].every(([path, { stamp }]) => b.get(path)?.stamp === stamp);
}
