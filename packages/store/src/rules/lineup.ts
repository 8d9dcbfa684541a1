import type { Diagnostic } from "@weir/rule-schema";
import { stillRead } from "../errors.ts";
import type { Catalog, Version } from "./catalog.ts";
import { circleThrough, linkFaults, needsOf, readersAmong } from "./links.ts";
import type { RuleDatabase } from "./tables.ts";
import { faultsOf } from "./vetting.ts";

/** Which version of each document runs. It follows from the history alone, so a restart arrives at the same. */
export interface Lineup {
  running: ReadonlyMap<string, Version>;
  /** For each document whose latest version does not run, why not. */
  faults: ReadonlyMap<string, Diagnostic[]>;
  /** An invalid row counts as a reader too: it may be invalid only here, for want of its functions. */
  readers: ReadonlyMap<string, string[]>;
}

const CIRCLES = new Set(["from-cycle", "condition-cycle"]);
const LINEUPS = new WeakMap<Catalog, Lineup>();

/** The tests of the rules in `untested` are taken to pass, so that no test can stand in the way of its removal. */
export async function lineupOf(
  catalog: Catalog,
  database: RuleDatabase,
  untested: readonly string[] = [],
): Promise<Lineup> {
  const lineup = LINEUPS.get(catalog) ?? (await chooseVersions(catalog, database, new Set(untested)));
  if (untested.length === 0) LINEUPS.set(catalog, lineup);
  return lineup;
}

async function chooseVersions(
  { latest }: Catalog,
  database: RuleDatabase,
  untested: ReadonlySet<string>,
): Promise<Lineup> {
  const running = new Map<string, Version>();
  const faults = new Map<string, Diagnostic[]>();
  const errorsOf = (version: Version) =>
    faultsOf(version, database, { test: !untested.has(version.entry.id) });

  /** The search ends at a removal: what was removed does not come back because a later row is invalid. */
  async function goodBefore(version: Version): Promise<Version | undefined> {
    let older = await version.previous(database);
    while (older && !older.removed && (await errorsOf(older)).length > 0)
      older = await older.previous(database);
    return older && !older.removed ? older : undefined;
  }

  async function fallBack(version: Version): Promise<void> {
    const older = await goodBefore(version);
    if (older) running.set(version.entry.id, older);
    else running.delete(version.entry.id);
  }

  for (const [id, version] of latest) {
    if (version.removed) continue;
    running.set(id, version);
    const errors = await errorsOf(version);
    if (errors.length === 0) continue;
    faults.set(id, errors);
    await fallBack(version);
  }

  /** Plain SQL cannot be refused, so a list or condition that it deletes from under a reader runs on. */
  async function bringBackWhatIsRead(reader: Version): Promise<boolean> {
    for (const { id, kind } of reader.verdict.reads) {
      const removal = latest.get(id);
      if (!removal?.removed || faults.has(id) || removal.entry.revision <= reader.entry.revision) continue;
      const last = await goodBefore(removal);
      if (last?.verdict.kind !== kind) continue;
      running.set(id, last);
      faults.set(id, [stillRead(kind, id, reader.entry.id)]);
      return true;
    }
    return false;
  }

  // A version whose source was taken away later did nothing wrong: its rule stops, and does not go back in time.
  const stopped = new Set<string>();
  const wasTakenFrom = ({ entry, verdict }: Version, id: string) => {
    const source = latest.get(id);
    if (!source || source.entry.revision < entry.revision) return false;
    const kind = verdict.reads.find((read) => read.id === id)?.kind ?? "rule";
    return source.removed || (running.get(id) === source && source.verdict.kind !== kind);
  };

  for (let broken = brokenLinks(running); broken.size > 0; broken = brokenLinks(running)) {
    let broughtBack = false;
    for (const version of broken.keys()) broughtBack = (await bringBackWhatIsRead(version)) || broughtBack;
    if (broughtBack) continue;
    for (const [version, diagnostics] of broken) {
      const { id } = version.entry;
      if (!faults.has(id)) faults.set(id, diagnostics);
      if (needsOf(version.verdict).some((source) => stopped.has(source) || wasTakenFrom(version, source))) {
        stopped.add(id);
        running.delete(id);
      } else {
        await fallBack(version);
      }
    }
  }

  const present = [...running.values(), ...latest.values()].filter(({ removed }) => !removed);
  return { running, faults, readers: readersAmong(present.map(({ verdict }) => verdict)) };
}

/** The versions that need what does not run, and of each circle the one that closed it. */
function brokenLinks(running: ReadonlyMap<string, Version>): Map<Version, Diagnostic[]> {
  const verdicts = [...running.values()].map(({ verdict }) => verdict);
  const found = linkFaults(verdicts);
  const broken = new Map<Version, Diagnostic[]>();
  const inCircles = new Set<string>();
  for (const [{ id }, diagnostics] of found) {
    if (!diagnostics.every(({ code }) => CIRCLES.has(code)))
      broken.set(running.get(id) as Version, diagnostics);
    else if (!inCircles.has(id)) {
      const circle = circleThrough(id, verdicts);
      for (const member of circle) inCircles.add(member);
      const closer = circle.map((member) => running.get(member) as Version).reduce(newer);
      broken.set(closer, found.get(closer.verdict) ?? diagnostics);
    }
  }
  return broken;
}

function newer(a: Version, b: Version): Version {
  const order = a.entry.revision - b.entry.revision;
  return order > 0 || (order === 0 && a.entry.id > b.entry.id) ? a : b;
}
