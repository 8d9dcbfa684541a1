import { isObject } from "@weir/rule-schema";
import { edit, remove } from "./edits.ts";
import type { Finding } from "./subject.ts";

/** A rule with `"report": false` that no rule reads. `sources` holds every `from` of a whole set. */
export function unreadMatches(document: unknown, sources: ReadonlySet<unknown>): Finding[] {
  if (!isObject(document) || document.report !== false || sources.has(document.id)) return [];
  return [
    {
      code: "unread-matches",
      message: "This rule reports nothing, and no rule reads its matches, so they reach nobody.",
      fix: `Give another rule "from": ${JSON.stringify(document.id)}, or remove "report".`,
      edit: edit("Report the matches", remove("/report")),
      path: "/report",
    },
  ];
}
