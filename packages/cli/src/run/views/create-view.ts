import { terminalSafe } from "@weir/events";
import { isRuleDocument } from "@weir/rule-schema";
import type { RunFlags } from "../flags.ts";
import type { RuleSet } from "../rule-set.ts";
import { csvView } from "./csv-view.ts";
import { textView } from "./text-view.ts";
import type { View } from "./view.ts";

/** What `JSON.stringify` leaves raw and a terminal may obey. */
const UNSAFE_IN_JSON = /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

const JSON_VIEW: View = {
  render: (result) => `${JSON.stringify(result)}\n`,
  escape: (text) => text.replace(UNSAFE_IN_JSON, terminalSafe),
};

export function createView(rules: RuleSet, flags: RunFlags): View {
  const format = flags.format ?? (process.stdout.isTTY ? "text" : "json");
  if (format === "text") return textView(rules, flags, process.stdout);
  return format === "csv" ? csvView(rules.documents.filter(isRuleDocument), process.stdout) : JSON_VIEW;
}
