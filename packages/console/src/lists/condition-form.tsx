import { isError, lintRule } from "@weir/authoring";
import { useMemo } from "react";
import { useSession } from "../app/session.ts";
import type { Editing } from "../editor/use-editing.ts";
import { useRecentFields } from "../editor/use-recent-fields.ts";
import { ConditionEditor } from "../form/condition-editor.tsx";
import { DocumentForm } from "../form/document-form.tsx";
import { TextSetting } from "../form/inputs.tsx";
import { DescriptionSetting } from "../form/rule-form.tsx";
import { absentFunctions } from "../model/host-functions.ts";
import { RULE_LABELS } from "../model/labels.ts";
import { inFormWords } from "../model/problem-words.ts";
import { useStable } from "../ui/use-async.ts";

/** The form of a shared condition, and whether what it holds can be saved. */
export function useConditionForm(editing: Editing, isNew: boolean) {
  const functions = useStable(useSession().status.functions);
  const fields = useRecentFields();
  const { document } = editing;
  // Without its condition, the document would be taken for a rule.
  const hasCondition = document?.condition !== undefined;
  const problems = useMemo(
    () =>
      hasCondition
        ? inFormWords(lintRule(document, { functions: absentFunctions(functions) }), document)
        : [],
    [hasCondition, document, functions],
  );
  const form = (
    <DocumentForm
      editing={editing}
      diagnostics={problems.filter(({ path }) => path !== "/id" || document?.id)}
      fields={fields}
    >
      <div className="settings">
        {isNew && <TextSetting path={["id"]} label="Name" parse={(text) => text} />}
        <DescriptionSetting />
        <ConditionEditor
          path={["condition"]}
          label={RULE_LABELS.condition}
          example="age >= 18 and verified"
        />
      </div>
    </DocumentForm>
  );
  return { form, isValid: hasCondition && !problems.some(isError) };
}
