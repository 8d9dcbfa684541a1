import type { DiagnosticCode } from "../codes.ts";
import type { Diagnostic } from "../diagnostic.ts";
import { documentKind } from "../document-kind.ts";
import { isObject, show } from "../json.ts";
import { didYouMean } from "../nearest.ts";
import { idOf, Report } from "./report.ts";
import { checkSharedReads, type SharedRead } from "./shared-reads.ts";

export type { SharedRead };

/** `index` is the faulty document's place among those checked. */
export type RuleSetDiagnostic = Diagnostic & { index: number };

// Each suggestion compares with every id, and each member of a circle names the others.
const MOST_SUGGESTIONS = 20;
const MOST_IDS_SHOWN = 8;

/** Each rule reads at most one other, so following the links from each rule once finds every circle. */
function circlesOf(sources: ReadonlyMap<number, number>): number[][] {
  const circles: number[][] = [];
  const visited = new Set<number>();
  for (const start of sources.keys()) {
    const trail: number[] = [];
    let at: number | undefined = start;
    for (; at !== undefined && !visited.has(at); at = sources.get(at)) {
      visited.add(at);
      trail.push(at);
    }
    if (at !== undefined && trail.includes(at)) circles.push(trail.slice(trail.indexOf(at)));
  }
  return circles;
}

/**
 * The faults that lie between documents. A rule that reads itself is `checkDocument`'s to report.
 * `readsOf` gives the lists and conditions that a document reads, which only a parser of expressions can tell.
 */
export function checkRuleSet(
  documents: readonly unknown[],
  readsOf?: (index: number) => readonly SharedRead[],
): RuleSetDiagnostic[] {
  const found: RuleSetDiagnostic[] = [];
  const add = (index: number, code: DiagnosticCode, key: string, message: string, fix: string): void => {
    found.push({ ...new Report(documents[index]).value(code, [key], message, fix), index });
  };

  const indexes = new Map<string, number>();
  documents.forEach((document, index) => {
    const id = idOf(document);
    if (id === undefined) return;
    if (!indexes.has(id)) indexes.set(id, index);
    else
      add(
        index,
        "duplicate-id",
        "id",
        `Another ${documentKind(documents[indexes.get(id) as number])} already has the id ${show(id)}.`,
        "Rename or remove one.",
      );
  });

  const sources = new Map<number, number>();
  let suggestions = 0;
  documents.forEach((document, index) => {
    if (!isObject(document) || typeof document.from !== "string" || document.from === document.id) return;
    const source = indexes.get(document.from);
    if (source !== undefined) {
      const kind = documentKind(documents[source]);
      const message = `${show(document.from)} is a ${kind}, and has no matches to read.`;
      if (kind === "rule") sources.set(index, source);
      else
        add(
          index,
          "unknown-from",
          "from",
          message,
          `Read it in a condition, as ${kind}(${show(document.from)}).`,
        );
      return;
    }
    const others =
      suggestions++ < MOST_SUGGESTIONS ? [...indexes.keys()].filter((id) => id !== document.id) : [];
    const fix = didYouMean(document.from, others) ?? 'Add that rule, or remove "from" to read the input.';
    add(index, "unknown-from", "from", `There is no rule ${show(document.from)} to read from.`, fix);
  });

  for (const circle of circlesOf(sources)) {
    circle.forEach((index, place) => {
      const length = Math.min(circle.length + 1, MOST_IDS_SHOWN);
      const ids = Array.from(
        { length },
        (_, step) => documents[circle[(place + step) % circle.length] as number],
      );
      const chain = ids.map((document) => show(idOf(document))).join(" reads ");
      const message = `Rules read each other in a circle: ${chain}${length > circle.length ? "." : " …"}`;
      add(
        index,
        "from-cycle",
        "from",
        message,
        'Remove "from" from one of them, so that it reads the input.',
      );
    });
  }
  for (const each of readsOf ? checkSharedReads(documents, indexes, readsOf) : []) found.push(each);
  return found.sort((a, b) => a.index - b.index);
}
