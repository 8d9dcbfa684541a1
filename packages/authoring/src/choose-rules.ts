import { didYouMean } from "@weir/rule-schema";

/** The rules with these ids, or all without any. Throws for an id that none has. */
export function chooseRules<Rule>(
  rules: readonly Rule[],
  ids: string | readonly string[] | undefined,
): Rule[] {
  if (!Array.isArray(rules)) throw new TypeError("rules must be an array of rule documents.");
  if (ids === undefined) return [...rules];
  const byId = new Map(rules.map((rule) => [String(Object(rule).id), rule]));
  return [...new Set([ids].flat())].map((id) => {
    const rule = byId.get(id);
    if (rule !== undefined) return rule;
    throw new RangeError(
      `There is no rule ${JSON.stringify(id)}. ${didYouMean(id, byId.keys()) ?? ""}`.trimEnd(),
    );
  });
}
