import { checkRuleSet, type Diagnostic } from "@weir/rule-schema";
import type { Catalog, Version } from "./catalog.ts";
import type { RuleDatabase } from "./tables.ts";

/** Which version of each rule runs. It follows from the history alone, so a restart arrives at the same. */
export interface Lineup {
  running: ReadonlyMap<string, Version>;
  /** For each rule whose latest version does not run, why not. */
  faults: ReadonlyMap<string, Diagnostic[]>;
}

const LINEUPS = new WeakMap<Catalog, Lineup>();

export async function lineupOf(catalog: Catalog, database: RuleDatabase): Promise<Lineup> {
  const lineup = LINEUPS.get(catalog) ?? (await chooseVersions(catalog, database));
  LINEUPS.set(catalog, lineup);
  return lineup;
}

async function chooseVersions({ latest }: Catalog, database: RuleDatabase): Promise<Lineup> {
  const running = new Map<string, Version>();
  const faults = new Map<string, Diagnostic[]>();

  /** The search ends at a removal: what was removed does not come back because a later row is invalid. */
  async function fallBack(version: Version): Promise<void> {
    let older = await version.previous(database);
    while (older && !older.removed && older.verdict.errors.length > 0) older = await older.previous(database);
    if (older && !older.removed) running.set(version.entry.id, older);
    else running.delete(version.entry.id);
  }

  for (const [id, version] of latest) {
    if (version.removed) continue;
    running.set(id, version);
    if (version.verdict.errors.length === 0) continue;
    faults.set(id, version.verdict.errors);
    await fallBack(version);
  }

  // A version whose source was taken away later did nothing wrong: its rule stops, and does not go back in time.
  const stopped = new Set<string>();
  for (let broken = brokenLinks(running); broken.length > 0; broken = brokenLinks(running)) {
    for (const { version, among } of broken) {
      const { id, from = "" } = version.verdict;
      if (!faults.has(id)) faults.set(id, linkDiagnostics(version, among));
      const source = latest.get(from);
      if (stopped.has(from) || (source?.removed && source.entry.revision >= version.entry.revision)) {
        stopped.add(id);
        running.delete(id);
      } else {
        await fallBack(version);
      }
    }
  }
  return { running, faults };
}

/** The versions whose `from` does not run, and of each cycle the one that closed it. */
function brokenLinks(running: ReadonlyMap<string, Version>): { version: Version; among: Version[] }[] {
  const broken = [];
  const seen = new Set<Version>();
  for (const start of running.values()) {
    const chain: Version[] = [];
    let version: Version | undefined = start;
    while (version?.verdict.from !== undefined && !seen.has(version)) {
      seen.add(version);
      chain.push(version);
      const source = running.get(version.verdict.from);
      if (!source) broken.push({ version, among: [version] });
      version = source;
    }
    if (version && chain.includes(version)) {
      const cycle = chain.slice(chain.indexOf(version));
      broken.push({ version: cycle.reduce(newer), among: cycle });
    }
  }
  return broken;
}

function newer(a: Version, b: Version): Version {
  const order = a.entry.revision - b.entry.revision;
  return order > 0 || (order === 0 && a.entry.id > b.entry.id) ? a : b;
}

function linkDiagnostics(version: Version, among: Version[]): Diagnostic[] {
  const links = [version, ...among.filter((other) => other !== version)].map(linkOf);
  return checkRuleSet(links).flatMap(({ index, ...diagnostic }) => (index === 0 ? [diagnostic] : []));
}

/** All that a check of the set reads of a rule. */
export function linkOf({ verdict: { id, from } }: Pick<Version, "verdict">): object {
  return { id, from };
}
