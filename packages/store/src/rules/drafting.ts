/** Turns each kind of request into the documents to write, given the store as it stands. */
import { type Diagnostic, InvalidRulesError } from "@weir/rule-schema";
import { FailedTestsError, RuleNotFoundError, WrongKindError } from "../errors.ts";
import { draftItemChange, draftList } from "../lists/drafts.ts";
import type { ItemChange } from "../lists/items.ts";
import type { Judge, Verdict } from "./judge.ts";
import { failedTests } from "./vetting.ts";
import { type Draft, nextVersion, type Standing } from "./write.ts";

/** Throws unless each rule passes its tests, with the lists and conditions that will run beside it. */
export async function requirePassingTests(
  { database, lineup }: Standing,
  judge: Judge,
  verdicts: readonly Verdict[],
): Promise<void> {
  const written = new Map(verdicts.map((verdict) => [verdict.id, verdict]));
  const find = (id: string) => written.get(id) ?? lineup.running.get(id)?.verdict;
  const failed: Diagnostic[] = [];
  for (const verdict of verdicts) failed.push(...((await failedTests(database, judge, verdict, find)) ?? []));
  if (failed.length > 0) throw new FailedTestsError(failed);
}

export async function draftDocuments(standing: Standing, verdicts: readonly Verdict[]): Promise<Draft[]> {
  const drafts: Draft[] = [];
  for (const verdict of verdicts)
    drafts.push(
      verdict.kind === "list" ? await draftList(placeOf(standing, verdict.id), verdict) : { verdict },
    );
  return drafts;
}

export async function draftListChange(
  standing: Standing,
  judge: Judge,
  id: string,
  change: ItemChange,
): Promise<Draft[]> {
  const place = { ...placeOf(standing, id), before: validOfKind(standing, id, "list") };
  return [await draftItemChange(place, change, (items, length) => judge.requireListSize(id, items, length))];
}

/** A rule's tests do not depend on `enabled`, so they are not run again. */
export function draftEnabled(standing: Standing, ids: readonly string[], enabled: boolean): Draft[] {
  return ids.map((id) => {
    const verdict = validOfKind(standing, id, "rule");
    const document = JSON.parse(verdict.json);
    if ((document.enabled ?? true) === enabled) return { verdict };
    return {
      verdict: { ...verdict, json: JSON.stringify({ ...document, enabled: enabled ? undefined : false }) },
    };
  });
}

/** An edit of an invalid row's last good version would silently overwrite what its author meant. */
export function validOfKind({ catalog, lineup }: Standing, id: string, kind: "rule" | "list"): Verdict {
  const latest = catalog.latest.get(id);
  if (!latest || latest.removed) throw new RuleNotFoundError(id, undefined, kind);
  const faults = lineup.faults.get(id);
  if (faults) throw new InvalidRulesError(faults);
  if (latest.verdict.kind !== kind) throw new WrongKindError(id, latest.verdict.kind, kind);
  return latest.verdict;
}

function placeOf({ database, catalog, lineup }: Standing, id: string) {
  const before = catalog.latest.get(id)?.removed ? undefined : lineup.running.get(id)?.verdict;
  return { database, before, version: nextVersion(catalog, id) };
}
