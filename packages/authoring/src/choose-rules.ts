import { didYouMean, documentKind } from "@weir/rule-schema";

/** The rules with these ids, or all without any, but never a list or condition. Throws for an id that none has. */
export function chooseRules<Rule>(
  documents: readonly Rule[],
  ids: string | readonly string[] | undefined,
): Rule[] {
  if (!Array.isArray(documents)) throw new TypeError("rules must be an array of rule documents.");
  const rules = documents.filter((document) => documentKind(document) === "rule");
  if (ids === undefined) return rules;
  const byId = new Map(rules.map((rule) => [String(Object(rule).id), rule]));
  return [...new Set([ids].flat())].map((id) => {
    const rule = byId.get(id);
    if (rule !== undefined) return rule;
    throw new RangeError(
      `There is no rule ${JSON.stringify(id)}. ${didYouMean(id, byId.keys()) ?? ""}`.trimEnd(),
    );
  });
}
