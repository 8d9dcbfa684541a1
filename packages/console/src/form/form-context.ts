import { type Diagnostic, pointer } from "@weir/rule-schema";
import { createContext, useContext } from "react";
import type { Editing } from "../editor/use-editing.ts";
import type { SeenField } from "../model/fields.ts";
import { type Path, valueAt } from "../model/paths.ts";

export interface Form {
  editing: Editing;
  diagnostics: readonly Diagnostic[];
  fields: readonly SeenField[];
}

/** The id of the list that suggests the names of fields. */
export const FIELD_NAMES = "field-names";

export const FormContext = createContext<Form | undefined>(undefined);

export const useForm = (): Form => useContext(FormContext) as Form;

/** One place in the document. A control writes only its own, so whatever has no control stays as it is. */
export function usePlace(path: Path) {
  const { editing, diagnostics } = useForm();
  const at = pointer(...path);
  return {
    value: valueAt(editing.document, path),
    set: (value: unknown) => editing.set(path, value),
    /** Of the place itself, and of all that is inside it too. */
    own: diagnostics.filter((found) => found.path === at),
    all: diagnostics.filter((found) => found.path === at || found.path.startsWith(`${at}/`)),
  };
}
