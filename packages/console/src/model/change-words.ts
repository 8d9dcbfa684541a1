/** The difference between two versions of a document, as sentences in the form's words. */
import { counted } from "@weir/authoring";
import {
  documentKind,
  isObject,
  type PatternNode,
  type RuleDocument,
  readPatternTree,
  readWindows,
  stepsOf,
} from "@weir/rule-schema";
import { capitalized, listed, quoted, valueText } from "../ui/wording.ts";
import { conditionWords } from "./condition-words.ts";
import { COMPOSITE_LABELS, RECOVERY_LABEL, RULE_LABELS, STEP_LABELS, WINDOW_LABELS } from "./labels.ts";
import { isSame, valueAt } from "./paths.ts";
import { describeRule, JOIN_WORDS, stepWords, windowWords } from "./sentence.ts";
import { settingWords, stepLabel, stepNumber } from "./setting-words.ts";

type Properties = Record<string, unknown>;

const ITEMS_NAMED = 5;
/** Each checkbox, with its default. */
const FLAGS = new Map(
  Object.entries({
    enabled: true,
    report: true,
    timeouts: false,
    greedy: false,
    optional: false,
    excludeCurrent: false,
  }),
);
/** These have sentences of their own. */
const PARTS = ["windows", "pattern", "select", "suppress", "tests"];

function settingChange(label: string, property: string, before: unknown, after: unknown): string[] {
  const usual = FLAGS.get(property);
  if (usual !== undefined) {
    const isOn = after ?? usual;
    return (before ?? usual) === isOn ? [] : [`“${label}” is turned ${isOn ? "on" : "off"}.`];
  }
  if (property === "description" && before !== after && after)
    return [`The description now reads: ${valueText(after)}`];
  const [was, is] = [settingWords(property, before), settingWords(property, after)];
  if (was === is) return [];
  if (!was) return [`“${label}” is set to ${is}.`];
  return [is ? `“${label}” changes from ${was} to ${is}.` : `“${label}” is cleared. It was ${was}.`];
}

const settingChanges = (labels: [property: string, label: string][], before: unknown, after: unknown) =>
  labels.flatMap(([name, label]) =>
    settingChange(label, name, valueAt(before, [name]), valueAt(after, [name])),
  );

interface Wording<Item> {
  /** Such as `The window “recent”`. */
  subject(name: string, item: Item): string;
  content?(item: Item): string;
  changes(before: Item, after: Item, name: string): string[];
}

/** Of things that go by their names: which came, which went, and how the others changed. */
function namedChanges<Item>(
  before: Map<string, Item>,
  after: Map<string, Item>,
  words: Wording<Item>,
): string[] {
  const present = [...after].flatMap(([name, item]) => {
    if (before.has(name)) return words.changes(before.get(name) as Item, item, name);
    return `${words.subject(name, item)} is added${words.content ? `: ${words.content(item)}` : ""}.`;
  });
  const gone = [...before].filter(([name]) => !after.has(name));
  return [...present, ...gone.map(([name, item]) => `${words.subject(name, item)} is removed.`)];
}

function windowChanges(before: Properties, after: Properties): string[] {
  const byName = (rule: Properties) => new Map(readWindows(rule).map((window) => [window.name, window]));
  return namedChanges(byName(before), byName(after), {
    subject: (name) => `The window “${name}”`,
    content: windowWords,
    changes: (was, is, name) =>
      settingChanges(Object.entries(WINDOW_LABELS), was.written, is.written).map(
        (sentence) => `In the window “${name}”, ${sentence}`,
      ),
  });
}

/** A step goes by its name, and a group by its kind and its first step. */
const identityOf = (node: PatternNode): string =>
  node.kind === "step" ? node.name : `${node.kind}:${node.parts.length}:${stepsOf(node)[0]?.name}`;

const stepSubject = (node: PatternNode): string =>
  `step ${stepNumber(node)} (${node.kind === "step" ? node.name : COMPOSITE_LABELS[node.kind].toLowerCase()})`;

function stepChanges(before: Properties, after: Properties): string[] {
  const [was = [], is = []] = [before, after].map((rule) => readPatternTree(rule).nodes);
  const now = new Map(is.map((node) => [identityOf(node), node]));
  const known = new Set(was.map(identityOf));
  // A step that left its place to a new one of the same kind was renamed.
  const successor = (node: PatternNode) =>
    now.get(identityOf(node)) ??
    is.find((other) => other.path === node.path && other.kind === node.kind && !known.has(identityOf(other)));
  const earlier = new Map(was.map((node) => [identityOf(successor(node) ?? node), node]));

  const sentences = namedChanges(earlier, now, {
    subject: (_, node) => capitalized(stepSubject(node)),
    content: (node) =>
      (node.position > 0 && node.parent?.kind !== "anyOf" ? `${JOIN_WORDS[node.contiguity]} ` : "") +
      stepWords(node),
    changes: (from, to) =>
      settingChanges(
        Object.keys(STEP_LABELS).map((name) => [name, stepLabel(to, name) ?? name]),
        from.written,
        to.written,
      ).map((sentence) => `In ${stepSubject(to)}, ${sentence}`),
  });
  const order = (nodes: Map<string, PatternNode>, others: Map<string, PatternNode>) =>
    [...nodes].filter(([name]) => others.has(name)).map(([name, node]) => [name, node.parts.length]);
  if (isSame(order(earlier, now), order(now, earlier))) return sentences;
  const names = is.flatMap((node) => (node.kind === "step" ? `${stepNumber(node)} ${node.name}` : []));
  return [...sentences, `The steps are rearranged: ${names.join(", ")}.`];
}

function outputChanges(before: Properties, after: Properties): string[] {
  const byName = ({ select }: Properties) => new Map(Object.entries(isObject(select) ? select : {}));
  return namedChanges(byName(before), byName(after), {
    subject: (name) => `The reported value “${name}”`,
    content: conditionWords,
    changes: (was, is, name) =>
      conditionWords(was) === conditionWords(is)
        ? []
        : [`The reported value “${name}” changes from ${conditionWords(was)} to ${conditionWords(is)}.`],
  });
}

function silenceChanges(before: Properties, after: Properties): string[] {
  const [was, is] = [before, after].map(({ suppress }) =>
    isObject(suppress) ? suppress : { for: suppress },
  );
  return [
    ...settingChange(RULE_LABELS.suppress, "suppress", was?.for, is?.for),
    ...settingChange(RECOVERY_LABEL, "until", was?.until, is?.until),
  ];
}

function testChanges(before: Properties, after: Properties): string[] {
  const byName = ({ tests }: Properties) =>
    new Map((Array.isArray(tests) ? tests : []).map((test) => [quoted(valueAt(test, ["name"])), test]));
  return namedChanges(byName(before), byName(after), {
    subject: (name) => `The test ${name}`,
    changes(was, is, name) {
      if (isSame(was, is)) return [];
      const hasSameEvents = isSame(valueAt(was, ["events"]), valueAt(is, ["events"]));
      return [`The test ${name} ${hasSameEvents ? "expects other results" : "has other events"}.`];
    },
  });
}

/** Such as `3 items are added: “a”, “b”, and “c”.` `known` may be only the first of them. */
export function itemWords(verb: string, count: number, known: readonly unknown[]): string[] {
  if (count === 0) return [];
  const names = known.slice(0, ITEMS_NAMED).map(quoted);
  if (names.length > 0 && count > names.length) names.push(counted(count - names.length, "other"));
  return [
    `${counted(count, "item is", "items are")} ${verb}${names.length > 0 ? `: ${listed(names)}` : ""}.`,
  ];
}

function itemChanges(before: unknown, after: unknown): string[] {
  // The service abridges a long list to an object.
  if (!Array.isArray(before) || !Array.isArray(after))
    return isSame(before, after) ? [] : ["The items change."];
  const beyond = (items: unknown[], others: Set<unknown>) => items.filter((item) => !others.has(item));
  const [added, removed] = [beyond(after, new Set(before)), beyond(before, new Set(after))];
  return [...itemWords("added", added.length, added), ...itemWords("removed", removed.length, removed)];
}

function creationWords(document: Properties): string[] {
  const kind = documentKind(document);
  if (kind === "list") return ["The list is created.", ...itemChanges([], document.list)];
  if (kind === "condition")
    return [`The shared condition is created: ${conditionWords(document.condition)}.`];
  return [`The rule is created. ${describeRule(document as RuleDocument)}`, ...testChanges({}, document)];
}

/** An absent document is `undefined` or null. One that is not JSON is its text. */
export function describeChanges(before: unknown, after: unknown): string[] {
  if (isSame(before, after)) return [];
  if (after === undefined || after === null) return [`The ${documentKind(before)} is removed.`];
  if (!isObject(after)) return ["It is replaced by text that is not a rule."];
  if (before === undefined || before === null) return creationWords(after);
  if (!isObject(before)) return ["Text that was not a rule is replaced."];

  const others = Object.keys({ ...before, ...after }).filter(
    (name) => !Object.hasOwn(RULE_LABELS, name) && name !== "list" && !isSame(before[name], after[name]),
  );
  const sentences = [
    ...settingChanges(
      Object.entries(RULE_LABELS).filter(([name]) => !PARTS.includes(name)),
      before,
      after,
    ),
    ...[windowChanges, stepChanges, outputChanges, silenceChanges, testChanges].flatMap((of) =>
      of(before, after),
    ),
    ...itemChanges(before.list, after.list),
    ...others.map((name) => `“${name}” changes, which only the JSON shows.`),
  ];
  return sentences.length > 0 ? sentences : ["It is written in another way. The JSON shows how."];
}
