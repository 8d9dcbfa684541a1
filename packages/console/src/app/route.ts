import { useMemo, useSyncExternalStore } from "react";

const PLAIN_PAGES = ["rules", "new", "lists", "templates"] as const;
/** `name` is the id of a rule, list or condition, or the name of a draft that has never been saved. */
const NAMED_PAGES = ["rule", "draft", "history", "list", "condition"] as const;
/** `name` is the rule whose results are shown, if it is only one. */
const RESULT_PAGES = ["results", "live"] as const;

export type Route =
  | { page: (typeof PLAIN_PAGES)[number]; name?: undefined }
  | { page: (typeof NAMED_PAGES)[number]; name: string }
  | { page: (typeof RESULT_PAGES)[number]; name?: string };

export function linkTo(route: Route): string {
  const query = route.name ? `?${new URLSearchParams({ name: route.name })}` : "";
  return `#/${route.page}${query}`;
}

export function goTo(route: Route, { replace = false } = {}): void {
  location[replace ? "replace" : "assign"](linkTo(route));
}

function parse(hash: string): Route {
  const [page, query] = hash.slice(2).split("?");
  const name = new URLSearchParams(query).get("name") ?? undefined;
  const among = <Page>(pages: readonly Page[]) => pages.find((known) => known === page);
  const [named, results] = [among(NAMED_PAGES), among(RESULT_PAGES)];
  if (named && name) return { page: named, name };
  return results ? { page: results, name } : { page: among(PLAIN_PAGES) ?? "rules" };
}

function subscribe(listener: () => void): () => void {
  addEventListener("hashchange", listener);
  return () => removeEventListener("hashchange", listener);
}

export function useRoute(): Route {
  const hash = useSyncExternalStore(subscribe, () => location.hash);
  return useMemo(() => parse(hash), [hash]);
}
