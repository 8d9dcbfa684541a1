import { checkRuleText, type LocatedDiagnostic } from "@weir/authoring";
import type { RuleDocument } from "@weir/rule-schema";
import { useDeferredValue, useMemo } from "react";
import { useSession } from "../app/session.ts";
import { absentFunctions } from "../model/host-functions.ts";
import { useStable } from "../ui/use-async.ts";

export interface Checked {
  /** The text that was checked, which trails what is being typed. */
  text: string;
  diagnostics: LocatedDiagnostic[];
  /** Present if it is valid. */
  rule?: RuleDocument;
}

export function useChecked(typed: string): Checked {
  const { status } = useSession();
  const functions = useStable(status.functions);
  const limits = useStable(status.engine.limits);
  const text = useDeferredValue(typed);
  return useMemo(() => {
    const options = { functions: absentFunctions(functions), limits, partialSet: true };
    const { rules, diagnostics, valid } = checkRuleText(text, options);
    const [first, second] = rules;
    if (!second) return { text, diagnostics, rule: valid ? first?.document : undefined };
    const message = "The editor holds one rule at a time.";
    const surplus = {
      severity: "error",
      code: "several-rules",
      path: "",
      message,
      fix: "Keep one of them.",
    } as const;
    return { text, diagnostics: [{ ...surplus, ...second.locate({ path: "" }) }, ...diagnostics] };
  }, [text, functions, limits]);
}
