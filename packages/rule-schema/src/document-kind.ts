import type { RuleDocument } from "./document/rule.ts";
import type { AnyDocument, ConditionDocument, ListDocument } from "./document/shared.ts";
import { isObject } from "./json.ts";
import { patternKey } from "./pattern-tree.ts";

export type SharedKind = "list" | "condition";
export type DocumentKind = "rule" | SharedKind;

/** Whatever is neither a list nor a condition counts as a rule, however faulty it is. */
export function documentKind(document: unknown): DocumentKind {
  if (!isObject(document) || document[patternKey(document)] !== undefined) return "rule";
  if (document.list !== undefined) return "list";
  return document.condition === undefined ? "rule" : "condition";
}

export const isRuleDocument = (document: AnyDocument): document is RuleDocument =>
  documentKind(document) === "rule";

export const isListDocument = (document: AnyDocument): document is ListDocument =>
  documentKind(document) === "list";

export const isConditionDocument = (document: AnyDocument): document is ConditionDocument =>
  documentKind(document) === "condition";
