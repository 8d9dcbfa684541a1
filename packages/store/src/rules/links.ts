/** How documents depend on one another: a rule on its `from`, and any document on the lists and conditions it reads. */
import { checkRuleSet, type Diagnostic } from "@weir/rule-schema";
import type { Verdict } from "./judge.ts";

/** The ids that a document cannot do without. */
export function needsOf({ from, reads }: Verdict): string[] {
  return [...new Set([...(from === undefined ? [] : [from]), ...reads.map(({ id }) => id)])];
}

/** The faults of a set of documents, by the document at fault. */
export function linkFaults(verdicts: readonly Verdict[]): Map<Verdict, Diagnostic[]> {
  // All that the check reads of a document, which saves parsing it again.
  const outlines = verdicts.map(({ id, kind, from }) =>
    kind === "rule" ? { id, from } : { id, [kind]: true },
  );
  const faults = new Map<Verdict, Diagnostic[]>();
  for (const { index, ...diagnostic } of checkRuleSet(outlines, (at) => verdicts[at]?.reads ?? [])) {
    const verdict = verdicts[index] as Verdict;
    if (!faults.get(verdict)?.push(diagnostic)) faults.set(verdict, [diagnostic]);
  }
  return faults;
}

/** For each id that is needed, the ids of the documents that need it, in order. */
export function readersAmong(verdicts: readonly Verdict[]): Map<string, string[]> {
  const readers = new Map<string, Set<string>>();
  for (const verdict of verdicts)
    for (const id of needsOf(verdict))
      readers.set(id, (readers.get(id) ?? new Set<string>()).add(verdict.id));
  return new Map([...readers].map(([id, ids]) => [id, [...ids].sort()]));
}

/** The ids of every circle through `start`: those that it leads to, and that lead back to it. */
export function circleThrough(start: string, verdicts: readonly Verdict[]): string[] {
  const reached = (links: ReadonlyMap<string, string[]>) => {
    const ids = new Set([start]);
    for (const id of ids) for (const next of links.get(id) ?? []) ids.add(next);
    return ids;
  };
  const before = reached(readersAmong(verdicts));
  return [...reached(new Map(verdicts.map((verdict) => [verdict.id, needsOf(verdict)])))].filter((id) =>
    before.has(id),
  );
}
