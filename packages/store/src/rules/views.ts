import type { RuleVersion, StoredRule, VersionInfo } from "../contract.ts";
import { differences } from "../differences.ts";
import type { Version } from "./catalog.ts";
import type { Lineup } from "./lineup.ts";

function infoOf({ entry: { id, version, time, author, note, drain, origin } }: Version): VersionInfo {
  return { id, version, time, author, note, drain: drain === 1, origin };
}

export function documentOf(version: Version) {
  return version.removed ? null : JSON.parse(version.verdict.json);
}

export function storedRule(latest: Version, lineup: Lineup): StoredRule {
  const running = lineup.running.get(latest.entry.id);
  return {
    ...infoOf(latest),
    document: documentOf(latest),
    valid: running === latest,
    diagnostics: structuredClone(lineup.faults.get(latest.entry.id) ?? []),
    running: running ? { version: running.entry.version, document: documentOf(running) } : null,
  };
}

export function ruleVersion(version: Version, before: Version | undefined): RuleVersion {
  const updated = before !== undefined && !before.removed && !version.removed;
  return {
    ...infoOf(version),
    action: version.removed ? "removed" : updated ? "updated" : "created",
    document: documentOf(version),
    diagnostics: version.removed ? [] : [...version.verdict.errors],
    differences: updated ? differences(documentOf(before), documentOf(version)) : [],
  };
}
