import { printExpression } from "@weir/conditions";
import { isObject, pointer } from "@weir/rule-schema";
import { printed } from "../expressions.ts";
import type { Draft, Findings, SourceObject } from "../findings.ts";
import { ConditionConverter } from "./conditions.ts";
import { isFactReference, readFact } from "./operands.ts";

/** A rule of one step, to which each event is one set of facts. What the engine would emit stands in `meta`. */
export function convertJsonRulesEngine(
  rule: SourceObject,
  path: string,
  findings: Findings,
  shared: SourceObject,
): Draft {
  const { name, event, priority } = rule;
  const conditionsPath = `${path}/conditions`;
  findings.origins.set("/pattern", conditionsPath);
  findings.origins.set("/meta", `${path}/event`);
  const test = new ConditionConverter(findings, shared).convert(rule.conditions, conditionsPath);
  const where = printed(test, findings, conditionsPath);

  const { type, params } = isObject(event) ? event : ({} as SourceObject);
  if (event != null && type === undefined)
    findings.invalid(`${path}/event`, 'An event must be an object with a "type".');
  for (const handler of ["onSuccess", "onFailure"]) {
    if (rule[handler] != null)
      findings.unsupported(
        `${path}/${handler}`,
        `The handler ${handler} is code.`,
        "Act on the results instead.",
      );
  }
  const meta = { ...(event != null && { event }), ...(priority != null && { priority }) };
  const select = isObject(params) ? selectFacts(params, `${path}/event/params`, findings) : [];
  return {
    name: [name, type]
      .map((each) => (typeof each === "number" ? String(each) : each))
      .find((each): each is string => typeof each === "string" && each !== ""),
    body: {
      ...(Object.keys(meta).length > 0 && { meta }),
      pattern: [{ name: "facts", where }],
      ...(select.length > 0 && { select: Object.fromEntries(select) }),
    },
  };
}

/** The parameters that the engine's `replaceFactsInEventParams` would fill in. */
function selectFacts(params: SourceObject, path: string, findings: Findings): [string, string][] {
  return Object.entries(params).flatMap(([key, value]): [string, string][] => {
    const at = path + pointer(key);
    const operand = isFactReference(value) ? readFact(value, at, findings) : undefined;
    if (operand?.kind === "gathered")
      findings.unsupported(`${at}/path`, "A path with [*] cannot be converted in an event's parameters.");
    return operand?.kind === "read" ? [[key, printExpression(operand.node)]] : [];
  });
}
