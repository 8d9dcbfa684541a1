import { type AnyDocument, isRuleDocument, type RuleDocument } from "@weir/rule-schema";
import { capitalized } from "../ui/wording.ts";

export interface Scenario {
  title: string;
  rules: RuleDocument[];
}

const files = import.meta.glob<AnyDocument | AnyDocument[]>("../../../../fixtures/scenarios/*.json", {
  import: "default",
  eager: true,
});

const documentsIn = (content: AnyDocument | AnyDocument[]): AnyDocument[] =>
  [content].flat().map(({ $schema: _schema, ...document }) => document);

/** The templates, and the lists and conditions that they read. */
export const TEMPLATE_DOCUMENTS: AnyDocument[] = Object.values(files).flatMap(documentsIn);

export const SCENARIOS: Scenario[] = Object.entries(files).map(([path, content]) => ({
  title: capitalized(path.replace(/^.*\/\d+-|\.json$/g, "").replaceAll("-", " ")),
  rules: documentsIn(content).filter(isRuleDocument),
}));
