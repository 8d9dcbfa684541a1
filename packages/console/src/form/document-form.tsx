import { readPatternTree } from "@weir/rule-schema";
import { type ReactNode, useMemo } from "react";
import { FIELD_NAMES, type Form, FormContext } from "./form-context.ts";

/** Holds controls that edit one document. */
export function DocumentForm({ children, ...form }: Form & { children: ReactNode }) {
  const tree = useMemo(() => readPatternTree(form.editing.document), [form.editing.document]);
  return (
    <FormContext value={{ ...form, tree }}>
      <div className="rule-form" data-draft>
        <datalist id={FIELD_NAMES}>
          {form.fields.map(({ name }) => (
            <option key={name} value={name} />
          ))}
        </datalist>
        {children}
      </div>
    </FormContext>
  );
}
