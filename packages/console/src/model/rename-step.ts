import { conditionSites, isObject } from "@weir/rule-schema";
import { pathOfPointer, valueAt, withValue } from "./paths.ts";

const WORD = /^[\p{L}_][\p{L}\p{N}_]*$/u;
const QUOTED = String.raw`"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'`;
/** Plain strings are matched too, so that what looks like a reference inside one is passed over. */
const REFERENCE = new RegExp(
  String.raw`\bstep\(\s*(${QUOTED})\s*\)|\$([\p{L}\p{N}_]+)|${QUOTED}|\x60[^\x60]*\x60`,
  "gu",
);

export const stepReference = (name: string): string =>
  WORD.test(name) ? `$${name}` : `step(${JSON.stringify(name)})`;

/** Makes conditions, outputs, `afterMatch` and tests follow a step or window whose name has changed. */
export function followRename(document: unknown, from: string, to: string): unknown {
  function inCondition(condition: unknown): unknown {
    if (typeof condition === "string") {
      return condition.replace(REFERENCE, (whole, quoted?: string, word?: string) =>
        (word ?? quoted?.slice(1, -1).replace(/\\(.)/g, "$1")) === from ? stepReference(to) : whole,
      );
    }
    if (!isObject(condition) || condition.type === "single") return condition;
    if (Array.isArray(condition.expressions))
      return { ...condition, expressions: condition.expressions.map(inCondition) };
    return { ...condition, detail: inCondition(condition.detail) };
  }
  const inMatch = (match: unknown) =>
    isObject(match)
      ? Object.fromEntries(Object.entries(match).map(([step, taken]) => [step === from ? to : step, taken]))
      : match;

  let renamed = document;
  for (const { path, source } of conditionSites(document)) {
    renamed = withValue(renamed, pathOfPointer(document, path), inCondition(source));
  }
  if (valueAt(document, ["afterMatch", "step"]) === from)
    renamed = withValue(renamed, ["afterMatch", "step"], to);
  const tests = valueAt(document, ["tests"]);
  for (const at of Array.isArray(tests) ? tests.keys() : []) {
    for (const list of ["matches", "timeouts"]) {
      const expected = valueAt(tests, [at, list]);
      if (Array.isArray(expected)) renamed = withValue(renamed, ["tests", at, list], expected.map(inMatch));
    }
  }
  return renamed;
}
