/** What the author of a faulty shape probably meant. The format's wording names these hooks. */
import type { DiagnosticCode } from "../codes.ts";
import { guessDuration, parseDuration } from "../duration.ts";
import { definition, propertiesOf } from "../format/format.ts";
import type { Shape, Wording } from "../format/shape.ts";
import type { JsonObject } from "../json.ts";
import { nearest } from "../nearest.ts";
import { COMPOSITE_KINDS, compositeKindOf } from "../pattern-tree.ts";
import { GROUP_TYPES } from "../vocabulary.ts";

export interface Fault {
  code: DiagnosticCode;
  message: string;
  fix: string;
}

type Hooks<Name extends keyof Wording, Hook> = Readonly<Record<NonNullable<Wording[Name]> & string, Hook>>;

function fixDuration(value: unknown): string {
  if (parseDuration(value) === 0) return "Give it a length, or leave it out.";
  if (typeof value === "string") {
    if (/^[0-9]{1,15}$/.test(value)) return `Add a unit, as in "${value}s" or "${value}ms".`;
    if (/^P[^T]*[YM]/.test(value))
      return 'Months and years vary in length: write "P30D", or "PT10M" for minutes.';
    const meant = guessDuration(value);
    if (meant) return `Did you mean "${meant}"?`;
  }
  return 'Write milliseconds, or text such as "30s", "1h30m" or "PT10M". The units are d, h, m, s and ms.';
}

export const FIXES: Hooks<"fix", (value: unknown) => string | undefined> = {
  afterMatch: (value) =>
    value === "skipToFirst" || value === "skipToLast"
      ? `Name the step: { "strategy": "${value}", "step": "…" }.`
      : undefined,
  duration: fixDuration,
  from: (value) =>
    Array.isArray(value)
      ? "A rule reads one other rule. To join several, write one rule with an anyOf, and read that."
      : undefined,
  listItem: () => "Remove it.",
  rule: (value) => (Array.isArray(value) ? "Give the rules of an array one by one." : undefined),
  stepName: (value) =>
    typeof value === "string" && value.includes(":") ? 'Write "-" or a space in place of ":".' : undefined,
  times: (value) => (value === 0 ? 'For an event that must not occur, use "notFollowedBy".' : undefined),
  treeValue: (value) =>
    value === null ? 'Test for a missing value with the operation "exists".' : undefined,
};

const single = definition("SingleCondition");
const composite = definition("CompositeCondition");
const group = definition("ConditionGroup");
const singleStep = definition("SingleStep");
const composites = {
  group: definition("GroupStep"),
  anyOrder: definition("AnyOrderStep"),
  anyOf: definition("AnyOfStep"),
};

const STEP_PROPERTIES = new Set(propertiesOf(singleStep));
const EVENT_TEST = ["name", "where", "subtype"];
const isOnStep = (key: string): boolean => STEP_PROPERTIES.has(key);

/** Goes by `type`, however it is spelt, and failing that by the other properties. */
function chooseNode(node: JsonObject): Shape | undefined {
  const types = ["single", "composite", ...GROUP_TYPES];
  const written = typeof node.type === "string" ? node.type : undefined;
  const type = written === undefined || types.includes(written) ? written : nearest(written, types);
  if (type !== undefined) return type === "single" ? single : type === "composite" ? composite : group;
  if ("expressions" in node) return group;
  if ("detail" in node) return "expressions" in Object(node.detail) ? composite : single;
  return undefined;
}

function unwrapped(what: string, type: string): Fault {
  const fix = `Write { "type": "${type}", "detail": { … } } around it.`;
  return { code: "invalid-value", message: `${what} must be the "detail" of a "${type}".`, fix };
}

function chooseCondition(node: JsonObject): Shape | Fault | undefined {
  return "fieldName" in node ? unwrapped("A field test", "single") : chooseNode(node);
}

function chooseMember(node: JsonObject): Shape | Fault | undefined {
  const chosen = chooseCondition(node);
  return chosen === group ? unwrapped("A group of conditions inside another", "composite") : chosen;
}

function chooseStep(given: JsonObject): Shape {
  const kind = compositeKindOf(given);
  if (kind) return composites[kind];
  const unknown = Object.keys(given).filter((key) => !isOnStep(key));
  if (unknown.length === 0) return singleStep;
  const meant = unknown.map((key) => nearest(key, COMPOSITE_KINDS));
  const misspelt = COMPOSITE_KINDS.find((each) => meant.includes(each));
  return misspelt ? composites[misspelt] : singleStep;
}

export const CHOICES: Hooks<"choose", (value: JsonObject) => Shape | Fault | undefined> = {
  condition: chooseCondition,
  member: chooseMember,
  step: chooseStep,
};

const misplaced = (key: string, place: string, fix: string): Fault => ({
  code: "misplaced-property",
  message: `"${key}" has no meaning on ${place}.`,
  fix,
});

function misplacedOnSingle(key: string): Fault | undefined {
  if (key === "oneOrMore" || key === "timesOrMore" || key === "min" || key === "max") {
    return misplaced(key, "a step", 'Write "times": { "min": 1 }, with a "max" if there is one.');
  }
  const property = ["contiguity", "repeat"].find((name) =>
    singleStep.properties?.[name]?.enum?.includes(key),
  );
  return property === undefined ? undefined : misplaced(key, "a step", `Write "${property}": "${key}".`);
}

const isCompositeKind = (key: string): boolean => COMPOSITE_KINDS.some((kind) => kind === key);

const GREEDY_GROUP: Fault = {
  code: "greedy-on-group",
  message: "A group cannot be greedy.",
  fix: 'Remove "greedy", or put it on a loop inside the group.',
};

function misplacedOnGroup(key: string): Fault | undefined {
  if (key === "greedy") return GREEDY_GROUP;
  if (isCompositeKind(key)) return misplaced(key, "a group", "Make it one of the group's steps.");
  if (EVENT_TEST.includes(key)) return misplaced(key, "a group", "Put it on a step inside the group.");
  return misplacedOnSingle(key);
}

function misplacedOnUnrepeated(kind: "anyOrder" | "anyOf", key: string): Fault | undefined {
  if (key === "greedy" && kind === "anyOrder") return GREEDY_GROUP;
  if (key === "greedy" || EVENT_TEST.includes(key))
    return misplaced(key, `an ${kind}`, "Put it on one of the steps inside.");
  if (!isOnStep(key)) return undefined;
  return misplaced(key, `an ${kind}`, `Wrap the ${kind} in a "group", and give that the "${key}".`);
}

function misplacedOnMember(key: string): Fault | undefined {
  if (!isOnStep(key) && !isCompositeKind(key)) return undefined;
  return misplaced(
    key,
    "a step of an anyOrder",
    'Remove it: such a step has only "name", "where" and "subtype".',
  );
}

function misplacedOnRule(key: string): Fault | undefined {
  const message = `"${key}" has no meaning on a rule.`;
  if (key === "where" || key === "times") {
    return { code: "misplaced-property", message, fix: 'Put it on a step in "pattern".' };
  }
  if (key === "lateness" || key === "timeField") {
    const fix =
      'It is an option of the engine: give it to createEngine, as a flag, or in a test\'s "options".';
    return { code: "misplaced-property", message, fix };
  }
  return undefined;
}

export const MISPLACED: Hooks<"misplaced", (key: string) => Fault | undefined> = {
  rule: misplacedOnRule,
  step: misplacedOnSingle,
  group: misplacedOnGroup,
  anyOrder: (key) => misplacedOnUnrepeated("anyOrder", key),
  anyOf: (key) => misplacedOnUnrepeated("anyOf", key),
  anyOrderMember: misplacedOnMember,
};
