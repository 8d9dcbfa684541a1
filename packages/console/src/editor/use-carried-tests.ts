import { validateRule } from "@weir/conditions";
import type { RuleDocument } from "@weir/rule-schema";
import { useMemo, useRef } from "react";
import { useSession } from "../app/session.ts";
import { carryTests, describeRenames, emptiedTests } from "../model/carry-tests.ts";
import { absentFunctions } from "../model/host-functions.ts";
import { readDocument } from "../model/json-text.ts";
import { patched } from "../model/paths.ts";
import { toast } from "../ui/toast.tsx";
import { useStable } from "../ui/use-async.ts";
import type { Draft } from "./drafts.ts";
import type { Editing } from "./use-editing.ts";

export type CarriedTests = ReturnType<typeof useCarriedTests>;

/**
 * In a template or a copy, the tests follow a renamed field by themselves. In a stored rule that is only offered,
 * since there the tests are what catches a misspelt name.
 */
export function useCarriedTests(draft: Draft, editing: Editing, rule: RuleDocument | undefined) {
  const functions = useStable(useSession().status.functions);
  const originText = draft.base?.text ?? draft.origin;
  const origin = useMemo(() => readDocument(originText ?? ""), [originText]);
  const isStored = draft.base !== undefined;
  /** The rule as it was when its tests last fitted it. */
  const fitted = useRef(editing.document);

  const offer = useMemo(
    () => isStored && rule && carryTests(origin, rule, functions),
    [isStored, origin, rule, functions],
  );
  const emptied = useMemo(() => emptiedTests(origin, rule, functions), [origin, rule, functions]);

  return {
    /** The names of the tests that pass only for want of a field, each with that field. */
    emptied,
    offer: offer && offer.renames.length > 0 ? offer : undefined,
    /** To be called when an input is left, since a name that is half typed may be another field's. */
    follow() {
      if (isStored) return;
      editing.followUp((document) => {
        if (!validateRule(document, { functions: absentFunctions(functions) }).valid) return document;
        const { tests, renames } = carryTests(fitted.current, document, functions);
        fitted.current = document;
        if (renames.length === 0) return document;
        toast(`Changed ${describeRenames(renames)} in the tests too.`);
        return patched(document, { tests });
      });
    },
  };
}
