/** What the documents of a set read of its lists and conditions. */
import type { DiagnosticCode } from "../codes.ts";
import type { Diagnostic } from "../diagnostic.ts";
import { documentKind, type SharedKind } from "../document-kind.ts";
import { show } from "../json.ts";
import { didYouMean } from "../nearest.ts";
import { idOf } from "./report.ts";

/** One `list("id")` or `condition("id")`, with the place where it is written. */
export interface SharedRead extends Pick<Diagnostic, "path" | "span" | "step"> {
  kind: SharedKind;
  id: string;
}

/** Conditions that read conditions are evaluated on the stack. */
const LONGEST_CHAIN = 16;
// Each suggestion compares with every id.
const MOST_SUGGESTIONS = 20;

interface Link {
  read: SharedRead;
  target: number;
}

type Refuse = (index: number, read: SharedRead, code: DiagnosticCode, message: string, fix: string) => void;

/** Depth first with a stack of its own, since a faulty set may hold a chain of any length. */
function checkChains(links: ReadonlyMap<number, readonly Link[]>, refuse: Refuse): void {
  const lengths = new Map<number, number>();
  const open = new Set<number>();
  for (const start of links.keys()) {
    const trail = lengths.has(start) ? [] : [{ index: start, next: 0, length: 1 }];
    for (let top = trail.at(-1); top !== undefined; top = trail.at(-1)) {
      open.add(top.index);
      const link = links.get(top.index)?.[top.next];
      if (link === undefined) {
        lengths.set(top.index, top.length);
        open.delete(top.index);
        trail.pop();
        continue;
      }
      const below = lengths.get(link.target);
      if (open.has(link.target)) {
        const message =
          link.target === top.index
            ? "A condition cannot read itself."
            : `Conditions read each other in a circle: ${show(link.read.id)} leads back to this one.`;
        refuse(
          top.index,
          link.read,
          "condition-cycle",
          message,
          "Write out what it needs of that condition.",
        );
      } else if (below === undefined) {
        trail.push({ index: link.target, next: 0, length: 1 });
        continue;
      } else {
        top.length = Math.max(top.length, below + 1);
        if (below === LONGEST_CHAIN) {
          const message = `Conditions read each other more than ${LONGEST_CHAIN} levels deep.`;
          refuse(top.index, link.read, "nested-too-deeply", message, "Write some of them out.");
        }
      }
      top.next++;
    }
  }
}

export function checkSharedReads(
  documents: readonly unknown[],
  indexes: ReadonlyMap<string, number>,
  readsOf: (index: number) => readonly SharedRead[],
): (Diagnostic & { index: number })[] {
  const found: (Diagnostic & { index: number })[] = [];
  const refuse: Refuse = (index, { kind: _kind, id: _id, ...place }, code, message, fix) => {
    const rule = idOf(documents[index]);
    found.push({
      severity: "error",
      code,
      message,
      ...place,
      fix,
      ...(rule !== undefined && { rule }),
      index,
    });
  };
  const suggest = ({ kind, id }: SharedRead): string | undefined => {
    if (found.length >= MOST_SUGGESTIONS) return undefined;
    const known = [...indexes].filter(([, index]) => documentKind(documents[index]) === kind);
    return didYouMean(
      id,
      known.map(([each]) => each),
    );
  };

  const links = new Map<number, Link[]>();
  documents.forEach((document, index) => {
    for (const read of readsOf(index)) {
      const { kind, id } = read;
      const target = indexes.get(id);
      const actual = target === undefined ? undefined : documentKind(documents[target]);
      if (target === undefined || actual !== kind) {
        const message = actual
          ? `${show(id)} is a ${actual}, not a ${kind}.`
          : `There is no ${kind} ${show(id)}.`;
        const fix = suggest(read) ?? `Add the ${kind}, or keep it for as long as this reads it.`;
        refuse(index, read, `unknown-${kind}`, message, fix);
      } else if (kind === "condition" && documentKind(document) === "condition") {
        if (!links.has(index)) links.set(index, []);
        links.get(index)?.push({ read, target });
      }
    }
  });
  checkChains(links, refuse);
  return found;
}
