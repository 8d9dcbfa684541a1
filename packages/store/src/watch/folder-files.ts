import { existsSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { setImmediate as letOthersRun, setTimeout as sleep } from "node:timers/promises";
import {
  isError,
  type LocatedDiagnostic,
  locateDiagnostic,
  parseRuleText,
  type SourceRule,
} from "@weir/authoring";
import { findRuleFiles, readText } from "@weir/authoring/node";
import { validateRule } from "@weir/conditions";
import type { CheckOptions } from "../contract.ts";
import { messageOf } from "../database/errors.ts";

/** An editor saves by emptying or moving a file first. A change counts once the files have stood still this long. */
const SETTLE_MS = 100;
const SETTLE_ATTEMPTS = 5;
/** Some file systems keep times to two seconds, so a file this fresh can change and keep its stamp. */
const COARSEST_STAMP_MS = 2_500;
/** Blocking calls are the fastest for small files, but events must not wait for a whole large folder. */
const FILES_PER_TURN = 200;

export interface FolderOptions extends CheckOptions {
  /** Files to pass over where a folder or glob holds them. */
  exclude?: readonly string[];
}

export interface RuleFile {
  name: string;
  /** Faults of the file as a whole. With any, it has no rules. */
  errors: LocatedDiagnostic[];
  rules: { source: SourceRule; errors: LocatedDiagnostic[] }[];
}

interface Sighting {
  name: string;
  stamp: number[];
  fresh: boolean;
}

interface Reading extends Sighting {
  text?: string;
  file: RuleFile;
}

/** Polls, since `fs.watch` is silent on network drives and in many containers. Reads only files that changed. */
export class FolderFiles {
  readonly #patterns: readonly string[];
  readonly #options: CheckOptions;
  readonly #excluded: ReadonlySet<string>;
  #known = new Map<string, Reading>();
  #files: RuleFile[] | undefined;

  constructor(patterns: readonly string[], { functions, limits, exclude }: FolderOptions) {
    if (patterns.includes("-")) throw new Error("Rules from standard input cannot be watched.");
    this.#patterns = patterns;
    this.#options = { functions, limits };
    this.#excluded = new Set(exclude?.map((path) => resolve(path)));
  }

  /** The same array as last time if nothing changed. */
  async read(): Promise<readonly RuleFile[]> {
    let before: ReadonlyMap<string, Sighting> = this.#known;
    let found = await this.#scan();
    for (let attempt = 0; this.#files && attempt < SETTLE_ATTEMPTS && !sameStamps(before, found); attempt++) {
      await sleep(SETTLE_MS);
      [before, found] = [found, await this.#scan()];
    }

    const known = new Map<string, Reading>();
    let changed = found.size !== this.#known.size;
    for (const [path, sighting] of found) {
      const last = this.#known.get(path);
      const next = last && !last.fresh && sameStamp(last, sighting) ? last : await this.#load(sighting, last);
      changed ||= next.file !== last?.file;
      known.set(path, next);
      if (known.size % FILES_PER_TURN === 0) await letOthersRun();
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
        const path = resolve(name);
        if (this.#excluded.has(path)) continue;
        if (found.size % FILES_PER_TURN === FILES_PER_TURN - 1) await letOthersRun();
        const stats = statSync(name, { throwIfNoEntry: false });
        if (stats && !stats.isFile())
          throw new Error(`${JSON.stringify(name)} is not a file that can be watched.`);
        const stamp = stats ? [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs] : [0, 0, 0, 0];
        found.set(path, {
          name,
          stamp,
          fresh: Date.now() - (stats?.ctimeMs ?? 0) < COARSEST_STAMP_MS,
        });
      }
    }
    return found;
  }

  async #load(sighting: Sighting, last: Reading | undefined) {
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

function faultyFile(name: string, code: string, message: string): RuleFile {
  const place = { file: name, line: 1, column: 1, endColumn: 1, from: 0, to: 0 };
  return { name, rules: [], errors: [{ severity: "error", code, message, path: "", ...place }] };
}

function sameStamps(a: ReadonlyMap<string, Sighting>, b: ReadonlyMap<string, Sighting>): boolean {
  return a.size === b.size && [...a].every(([path, sighting]) => sameStamp(sighting, b.get(path)));
}

function sameStamp(a: Sighting, b: Sighting | undefined): boolean {
  return a.stamp.every((part, index) => part === b?.stamp[index]);
}
