import { useCallback, useEffect, useMemo, useState } from "react";
import { useSession } from "../app/session.ts";
import { getRule } from "../service/rules.ts";
import { useAsync } from "../ui/use-async.ts";
import { type Draft, type DraftPlace, forgetDraft, loadDraft, storeDraft } from "./drafts.ts";

export const isEdited = (draft: Draft): boolean => draft.text !== draft.base?.text;

/** The service's present version of a rule, read again when its ETag changes. Undefined if it has none. */
export function useStoredRule(id: string | undefined) {
  const { rules, shared } = useSession();
  const etag = [...rules, ...shared.filter(({ kind }) => kind === "condition")].find(
    (rule) => rule.id === id,
  )?.etag;
  return useAsync(
    useMemo(() => (id && etag ? (signal: AbortSignal) => getRule(id, signal) : undefined), [id, etag]),
  );
}

/** The unsaved work if there is any, and otherwise whatever the service holds. */
export function useDraft({ page, name }: DraftPlace) {
  const stored = useStoredRule(page === "draft" ? undefined : name);
  const [edited, setEdited] = useState(() => loadDraft({ page, name }));
  const [isSafe, setSafe] = useState(true);
  const { value: latest } = stored;
  const draft = useMemo(() => edited ?? (latest && { text: latest.text, base: latest }), [edited, latest]);

  const setDraft = useCallback(
    (next: Draft | undefined) => {
      const kept = next && isEdited(next) ? next : undefined;
      if (!kept) forgetDraft({ page, name });
      setSafe(!kept || storeDraft({ page, name }, kept));
      setEdited(kept);
    },
    [page, name],
  );

  useEffect(() => {
    if (isSafe) return;
    const warn = (event: Event) => event.preventDefault();
    addEventListener("beforeunload", warn);
    return () => removeEventListener("beforeunload", warn);
  }, [isSafe]);

  return { draft, setDraft, stored, isSafe };
}
