import { locateDiagnostic, type SourceRule } from "@weir/authoring";
import { sharedReads } from "@weir/conditions";
import { checkRuleSet, type Diagnostic, documentKind, isObject, type SharedRead } from "@weir/rule-schema";
import { stillRead } from "../errors.ts";
import type { InvalidRule, Watcher, WatchOptions } from "./contract.ts";
import { FolderFiles, type FolderOptions, type RuleFile } from "./folder-files.ts";
import { Handover, invalidRule } from "./handover.ts";
import { Poller } from "./poller.ts";

export interface FolderWatchOptions extends WatchOptions, FolderOptions {
  /** A changed or removed rule starts no new matches, and finishes those that it has. */
  drain?: boolean;
}

type Fault = Omit<InvalidRule, "message">;

/** Watches files, folders and globs. Resolves once the rules as they stand were handed to `onChange`. */
export async function watchFolder(
  patterns: string | readonly string[],
  options: FolderWatchOptions,
): Promise<Watcher> {
  const paths = [patterns].flat();
  if (paths.some((path) => typeof path !== "string"))
    throw new TypeError(
      "Rules come from paths and globs as text, or from a store, which openStore resolves to.",
    );
  const folder = new FolderFiles(paths, options);
  const handover = new Handover(options);
  let homes = new Map<string, string | undefined>();
  let handed: readonly RuleFile[] | undefined;

  return Poller.start(options, async (signal) => {
    const files = await folder.read();
    if (files === handed) return;
    const { sources, faults } = soundRules(files);
    const rules = new Map([...sources].map(([id, { document }]) => [id, JSON.stringify(document)]));

    // A rule that is missing may only be hidden by a fault, in the file where it stood or under its id.
    const faultyFiles = new Set(faults.map(({ file }) => file));
    const faultyIds = new Set(faults.map(({ id }) => id));
    const hidden = (id: string) =>
      faultyIds.has(id) || (homes.get(id) ? faultyFiles.has(homes.get(id)) : faults.length > 0);
    for (const [id, json] of handover.running) if (!rules.has(id) && hidden(id)) rules.set(id, json);
    faults.push(...mendLinks(rules, handover.running, sources, options));

    await handover.offer(
      rules,
      (ids) => ({ set: ids.map((id) => JSON.parse(rules.get(id) as string)), drain: options.drain ?? false }),
      signal,
    );
    handed = files;
    homes = new Map([...rules.keys()].map((id) => [id, sources.get(id)?.file ?? homes.get(id)]));
    const inhabited = new Set(homes.values());
    const runsOn = ({ id, file }: Fault) => (id === undefined ? inhabited.has(file) : rules.has(id));
    handover.report(
      faults.map((fault) => invalidRule(fault, runsOn(fault) ? "Its last good version" : undefined)),
    );
  });
}

/** The rules that are valid by themselves and alone with their id. */
function soundRules(files: readonly RuleFile[]): { sources: Map<string, SourceRule>; faults: Fault[] } {
  const sources = new Map<string, SourceRule>();
  const faults: Fault[] = [];
  const repeated: string[] = [];
  for (const { name: file, errors, rules } of files) {
    if (errors.length > 0) faults.push({ file, diagnostics: errors });
    for (const { source, errors: diagnostics } of rules) {
      const { document } = source;
      const id = isObject(document) && typeof document.id === "string" ? document.id : undefined;
      if (id === undefined || diagnostics.length > 0) faults.push({ id, file, diagnostics });
      else if (!sources.has(id)) sources.set(id, source);
      else {
        repeated.push(id);
        faults.push({
          id,
          file,
          diagnostics: checkRuleSet([{ id }, { id }]).map((fault) => located(fault, source)),
        });
      }
    }
  }
  for (const id of repeated) sources.delete(id);
  return { sources, faults };
}

/**
 * Keeps each list or condition that is still read, undoes each change that breaks a link, and then stops each
 * rule whose source is gone.
 */
function mendLinks(
  rules: Map<string, string>,
  running: ReadonlyMap<string, string>,
  sources: ReadonlyMap<string, SourceRule>,
  { functions }: FolderOptions,
): Fault[] {
  const faults = new Map<string, Fault>();
  for (;;) {
    const ids = [...rules.keys()];
    const documents = [...rules.values()].map((json) => JSON.parse(json));
    const reads = documents.map((document) => sharedReads(document, { functions }));
    const kinds = new Map(ids.map((id, index) => [id, documentKind(documents[index])]));
    const isLost = ({ id, kind }: SharedRead) =>
      kinds.get(id) !== kind &&
      !faults.has(id) &&
      documentKind(JSON.parse(running.get(id) ?? "null")) === kind;
    const lost = reads.flatMap((all, index) =>
      all.filter(isLost).map((read) => ({ ...read, reader: ids[index] as string })),
    );
    for (const { id, kind, reader } of lost) {
      rules.set(id, running.get(id) as string);
      faults.set(id, { id, diagnostics: [stillRead(kind, id, reader)] });
    }
    if (lost.length > 0) continue;

    const broken = checkRuleSet(documents, (index) => reads[index] ?? [])
      .filter(({ severity }) => severity === "error")
      .map((fault) => ({ id: ids[fault.index] as string, fault }));
    if (broken.length === 0) return [...faults.values()];

    const changed = broken.filter(({ id }) => rules.get(id) !== running.get(id));
    for (const { id, fault } of changed.length > 0 ? changed : broken) {
      const source = sources.get(id);
      if (!faults.has(id)) faults.set(id, { id, file: source?.file, diagnostics: [located(fault, source)] });
      const before = changed.length > 0 ? running.get(id) : undefined;
      if (before === undefined) rules.delete(id);
      else rules.set(id, before);
    }
  }
}

function located(
  { index: _, ...fault }: Diagnostic & { index: number },
  source: SourceRule | undefined,
): Diagnostic {
  return source ? locateDiagnostic(source, fault) : fault;
}
