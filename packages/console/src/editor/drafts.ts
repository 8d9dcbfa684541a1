/**
 * Unsaved work. It is written twice: to the tab's storage, which another tab on the same rule cannot
 * overwrite, and to the browser's, which outlives the tab.
 */
import { goTo, type Route } from "../app/route.ts";
import { formatJson, readDocument } from "../model/json-text.ts";
import { freeName } from "../model/paths.ts";
import type { StoredRule } from "../service/rules.ts";
import { readStored, storedNames, writeStored } from "../ui/storage.ts";

export interface Draft {
  text: string;
  /** The version that the edit began from. A new rule has none. */
  base?: StoredRule;
  /** The text that a new rule began as. */
  origin?: string;
  /** A template or copy that has only been looked at, which is no work to remind of. */
  isUntouched?: boolean;
}

export interface DraftPlace {
  page: "rule" | "draft" | "condition";
  name: string;
}

const AREAS = ["sessionStorage", "localStorage"] as const;
/** For a browser that stores nothing. */
const unstored = new Map<string, Draft>();

const keyOf = ({ page, name }: DraftPlace): string => `${page}.${name}`;

export function loadDraft(place: DraftPlace): Draft | undefined {
  const key = keyOf(place);
  return unstored.get(key) ?? readStored("sessionStorage", key) ?? readStored("localStorage", key);
}

/** Says whether the draft would survive a reload. */
export function storeDraft(place: DraftPlace, draft: Draft): boolean {
  const key = keyOf(place);
  const areas = draft.isUntouched ? AREAS.slice(0, 1) : AREAS;
  const stored = areas.filter((area) => writeStored(area, key, draft));
  if (!stored.includes("sessionStorage")) writeStored("sessionStorage", key, undefined);
  if (stored.length > 0) unstored.delete(key);
  else unstored.set(key, draft);
  return stored.length > 0;
}

export function forgetDraft(place: DraftPlace): void {
  const key = keyOf(place);
  const own = loadDraft(place)?.text;
  unstored.delete(key);
  for (const area of AREAS) if (readStored<Draft>(area, key)?.text === own) writeStored(area, key, undefined);
}

function editedNames(page: DraftPlace["page"]): string[] {
  const names = new Set(AREAS.flatMap((area) => storedNames(area, `${page}.`)));
  return [...names].filter((name) => !loadDraft({ page, name })?.isUntouched);
}

export function listDrafts(): { route: Route; label: string }[] {
  return (["rule", "draft", "condition"] as const).flatMap((page) =>
    editedNames(page).map((name) => {
      const id = readDocument(loadDraft({ page, name })?.text ?? "")?.id;
      return { route: { page, name }, label: page === "draft" && typeof id === "string" && id ? id : name };
    }),
  );
}

/** Opens the editor on a rule that the service does not have yet, under an id that is free. `isWork`: the user has put work into it. */
export function openNewDraft(
  document: { id: string },
  stored: readonly { id: string }[],
  { isWork = false } = {},
): void {
  const id = freeName(
    document.id,
    stored.map((rule) => rule.id),
  );
  const place = { page: "draft", name: freeName(id, editedNames("draft")) } as const;
  const text = formatJson({ ...document, id });
  storeDraft(place, { text, origin: text, isUntouched: !isWork });
  goTo(place);
}
