import type { RuleDocument } from "@weir/rule-schema";
import { capitalized } from "../ui/wording.ts";

export interface Scenario {
  title: string;
  rules: RuleDocument[];
}

const files = import.meta.glob<RuleDocument | RuleDocument[]>("../../../../fixtures/scenarios/*.json", {
  import: "default",
  eager: true,
});

export const SCENARIOS: Scenario[] = Object.entries(files).map(([path, content]) => ({
  title: capitalized(path.replace(/^.*\/\d+-|\.json$/g, "").replaceAll("-", " ")),
  rules: [content].flat().map(({ $schema: _schema, ...rule }) => rule),
}));
