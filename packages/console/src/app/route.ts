import { useMemo, useSyncExternalStore } from "react";

export type Route =
  | { page: "rules" | "templates" }
  /** `name` is a rule's id, or the name of a draft that has never been saved. */
  | { page: "rule" | "draft" | "history"; name: string }
  | { page: "live"; name?: string };

export function linkTo(route: Route): string {
  const query = "name" in route && route.name ? `?${new URLSearchParams({ name: route.name })}` : "";
  return `#/${route.page}${query}`;
}

export function goTo(route: Route, { replace = false } = {}): void {
  location[replace ? "replace" : "assign"](linkTo(route));
}

function parse(hash: string): Route {
  const [page, query] = hash.slice(2).split("?");
  const name = new URLSearchParams(query).get("name") ?? undefined;
  if (page === "live") return { page, name };
  if (name && (page === "rule" || page === "draft" || page === "history")) return { page, name };
  return { page: page === "templates" ? page : "rules" };
}

function subscribe(listener: () => void): () => void {
  addEventListener("hashchange", listener);
  return () => removeEventListener("hashchange", listener);
}

export function useRoute(): Route {
  const hash = useSyncExternalStore(subscribe, () => location.hash);
  return useMemo(() => parse(hash), [hash]);
}
