import { type Diagnostic, type PatternNode, type PatternTree, pointer, windowNames } from "@weir/rule-schema";
import { createContext, useContext } from "react";
import type { Editing } from "../editor/use-editing.ts";
import type { SeenField } from "../model/fields.ts";
import { type Path, valueAt } from "../model/paths.ts";

export interface Form {
  editing: Editing;
  /** In the form's words. */
  diagnostics: readonly Diagnostic[];
  fields: readonly SeenField[];
}

/** The id of the list that suggests the names of fields. */
export const FIELD_NAMES = "field-names";

export const FormContext = createContext<(Form & { tree: PatternTree }) | undefined>(undefined);

export const useForm = () => useContext(FormContext) as Form & { tree: PatternTree };

/** One place in the document. A control writes only its own, so whatever has no control stays as it is. */
export function usePlace(path: Path) {
  const { editing, diagnostics } = useForm();
  const at = pointer(...path);
  return {
    /** The JSON pointer. A control that has it as `data-path` can be reached from the list of problems. */
    at,
    value: valueAt(editing.document, path),
    set: (value: unknown) => editing.set(path, value),
    /** Of the place itself, and of all that is inside it too. */
    own: diagnostics.filter((found) => found.path === at),
    all: diagnostics.filter((found) => found.path === at || found.path.startsWith(`${at}/`)),
  };
}

/** Undefined where no step stands at `path`. */
export function useNode(path: Path): PatternNode | undefined {
  const at = pointer(...path);
  return useForm().tree.nodes.find((node) => node.path === at);
}

/** The windows and steps that an expression at `path` is offered. */
export function useSources([top]: Path): string[] {
  const { editing, tree } = useForm();
  const windows = windowNames(editing.document);
  if (top === "suppress") return windows;
  if (top !== "pattern" && top !== "having" && top !== "select") return [];
  return [...windows, ...tree.steps.filter(({ negated }) => !negated).map(({ name }) => name)];
}
