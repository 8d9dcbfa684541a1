import { sharedReads } from "@weir/conditions";
import { type AnyDocument, isRuleDocument, type RuleDocument } from "@weir/rule-schema";
import { useCallback, useMemo } from "react";
import { useSession } from "../app/session.ts";
import { absentFunctions } from "../model/host-functions.ts";
import { readDocument } from "../model/json-text.ts";
import { getDocumentFile, type RuleStatus } from "../service/rules.ts";
import { useAsync, useStable } from "../ui/use-async.ts";
import type { SharedFile } from "../worker/shared.ts";

export interface Sources {
  /** The rules that are read through `from`, each before its readers. */
  rules: RuleDocument[];
  shared: SharedFile[];
  /** Those of both that the service lacks and a template brings along, each before its readers. */
  missing: AnyDocument[];
  /** Ids that nobody has. */
  unknown: string[];
}

type Stored = Pick<RuleStatus, "id" | "etag" | "kind">;

/** A list may be megabytes long, and is fetched again only when it has changed. */
const fetched = new Map<string, SharedFile>();

async function fetchFile({ id, etag }: Stored, signal: AbortSignal): Promise<SharedFile> {
  const known = fetched.get(id);
  const file = known?.etag === etag ? known : { id, etag, json: await getDocumentFile(id, signal) };
  fetched.set(id, file);
  return file;
}

function idsReadBy(document: unknown, functions: readonly string[]): string[] {
  const { from } = Object(document) as Partial<RuleDocument>;
  const reads = sharedReads(document, { functions: absentFunctions(functions) });
  return [...reads.map(({ id }) => id), ...(from === undefined ? [] : [from])];
}

async function loadSources(wanted: string[], stored: Stored[], functions: string[], signal: AbortSignal) {
  const sources: Sources = { rules: [], shared: [], missing: [], unknown: [] };
  const seen = new Set<string>();

  async function add(id: string): Promise<void> {
    if (seen.has(id)) return;
    seen.add(id);
    const entry = stored.find((it) => it.id === id);
    const file = entry && (await fetchFile(entry, signal));
    if (file && entry.kind === "list") return void sources.shared.push(file);
    const document = file
      ? (readDocument(await file.json.text()) as AnyDocument | undefined)
      : (await import("../rules/templates.ts")).TEMPLATE_DOCUMENTS.find((it) => it.id === id);
    if (!document) return void sources.unknown.push(id);

    for (const read of idsReadBy(document, functions)) await add(read);
    if (!file) sources.missing.push(document);
    if (isRuleDocument(document)) sources.rules.push(document);
    else sources.shared.push(file ?? { id, etag: "template", json: new Blob([JSON.stringify(document)]) });
  }
  for (const id of wanted) await add(id);
  return sources;
}

/** All that these versions of one rule read: other rules' matches, lists and shared conditions. */
export function useSources(...versions: (RuleDocument | undefined)[]) {
  const { rules, shared, status } = useSession();
  const functions = useStable(status.functions);
  const stable = useStable(versions.flatMap((rule) => (rule ? { ...rule, tests: undefined } : [])));
  const wanted = useStable(
    useMemo(() => stable.flatMap((rule) => idsReadBy(rule, functions)), [stable, functions]),
  );
  const stored = useStable(
    wanted.length > 0 ? [...rules, ...shared].map(({ id, etag, kind }) => ({ id, etag, kind })) : [],
  );
  return useAsync(
    useCallback(
      (signal: AbortSignal) => loadSources(wanted, stored, functions, signal),
      [wanted, stored, functions],
    ),
  );
}
