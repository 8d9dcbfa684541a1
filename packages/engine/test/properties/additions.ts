/** Random cases with windows, `anyOf`, computed keys, recovery, `report: false` and shared documents. */
import fc from "fast-check";
import { casesOf, events } from "./cases.ts";
import { between, listOf, sometimes, text, weighted } from "./chance.ts";
import { onEvent } from "./conditions.ts";
import { alternativeRule, chainedRules, loopingRule, numbered, smallRule } from "./rules.ts";

const WINDOW_NAMES = ["w", "u"];
const window = fc.constantFrom("$w", "$w", "$u");
const order = fc.constantFrom("<", "<=", ">", ">=", "==");
const field = fc.constantFrom("v", "v", "price");

/** `source` is a window, or the first step, which `$first` stands for until the rule is known. */
const readOf = (source) =>
  weighted(
    [5, text`count(${source})`],
    [2, text`count(${source}, it.v > 3)`],
    [6, text`${fc.constantFrom("sum", "avg", "min", "max", "first", "last")}(${source}.${field})`],
    [2, text`${fc.constantFrom("countDistinct", "stddev", "median")}(${source}.${field})`],
    [2, text`${fc.constantFrom("sum", "max", "countDistinct", "first", "last")}(${source}, it.price * it.v)`],
    [1, text`percentile(${source}.v, 75)`],
    [1, text`${fc.constantFrom("maxBy", "minBy")}(${source}.v).n`],
    [2, text`${source}.v`],
    [2, text`${source}[${between(-3, 2)}].v`],
    [1, text`count(${source}, it.v >= v)`],
    [1, text`count(${source}, it.kind in list("kinds"))`],
    [1, text`(timeOf($) - timeOf(${source}))`],
  );

const overWindow = readOf(window);
const overEither = readOf(weighted([3, window], [1, "$first"]));
const onShared = fc.constantFrom('kind in list("kinds")', 'v not in list("values")', 'condition("wanted")');
const onWindow = weighted(
  [5, text`${overWindow} ${order} ${between(0, 6)}`],
  [2, text`not (${overWindow} ${order} $.v)`],
  [1, text`kind in map(${window}, it.kind)`],
  [1, onShared],
);

const computedKey = fc
  .constantFrom("v % 2", "lower(zone)", "kind == c ? zone : key", 'kind in list("kinds")')
  .map((expression) => ({ expression }));

const bounds = weighted(
  [5, fc.record({ within: between(1, 12) })],
  [2, fc.record({ last: between(1, 4) })],
  [2, fc.record({ within: between(2, 12), last: between(1, 4) })],
);

const windowOf = fc
  .tuple(
    bounds,
    fc.record({
      where: sometimes(30, weighted([4, onEvent], [1, onShared])),
      keyBy: sometimes(35, weighted([2, []], [2, "zone"], [1, ["key", "kind"]], [1, computedKey])),
      excludeCurrent: sometimes(30, true),
    }),
  )
  .map((parts) => Object.assign({}, ...parts));

const decoration = fc.record({
  windows: fc.record(Object.fromEntries(WINDOW_NAMES.map((name) => [name, windowOf]))),
  wheres: listOf(sometimes(45, onWindow), 4, 4),
  until: sometimes(30, onWindow),
  having: sometimes(25, text`${overEither} ${order} ${between(0, 6)}`),
  select: fc.record({
    read: overEither,
    other: sometimes(30, weighted([3, overEither], [1, "map($w, it.n)"], [1, "$u"])),
  }),
  keyBy: sometimes(15, weighted([2, computedKey], [1, computedKey.map((part) => ["key", part])])),
  filter: sometimes(8, onShared),
  suppress: sometimes(
    20,
    fc.record({ until: weighted([1, onEvent], [1, onWindow]), for: sometimes(40, between(1, 8)) }),
  ),
});

const stepsIn = (steps) =>
  steps.flatMap((step) => (step.name ? [step] : stepsIn(step.group ?? step.anyOrder ?? step.anyOf)));

function decorated(plain, { wheres, until, select, ...properties }) {
  const rule = {
    ...structuredClone(plain),
    ...JSON.parse(JSON.stringify(properties)),
    select: { ...select, ...plain.select },
  };
  const steps = stepsIn(rule.pattern);
  steps.forEach((step, index) => {
    const added = wheres[index % wheres.length];
    if (added) step.where = step.where ? `(${step.where}) and ${added}` : added;
    if (until && step.times !== undefined) step.until = until;
  });
  return JSON.parse(JSON.stringify(rule).replaceAll("$first", `$${steps[0].name}`));
}

const oneStep = fc.record({
  id: fc.constant("rule"),
  keyBy: sometimes(70, "key"),
  pattern: fc.tuple(fc.record({ name: fc.constant("s1"), where: sometimes(50, onEvent) })),
});
const withWindows = (rules) => fc.tuple(rules, decoration).map(([rule, drawn]) => decorated(rule, drawn));
const windowedRule = withWindows(
  weighted([4, oneStep], [4, smallRule], [1, loopingRule], [1, alternativeRule]),
);

/** Rules that differ from the first in what they read, so that an engine can store their windows once. */
const sharingRules = fc
  .tuple(listOf(windowedRule, 2, 4), listOf(fc.boolean(), 4, 4))
  .map(([rules, shares]) => {
    const [{ windows, keyBy, filter }] = rules;
    return numbered(rules.map((rule, index) => (shares[index] ? { ...rule, windows, keyBy, filter } : rule)));
  });

/** Keys stay as they are, since a reader must keep its source's. */
const windowedChain = fc
  .tuple(chainedRules, listOf(decoration, 4, 4), listOf(sometimes(40, false), 4, 4))
  .map(([rules, drawn, reports]) =>
    rules.map((rule, index) => {
      const { keyBy: _, windows, ...rest } = drawn[index];
      const ownKey = Object.entries(windows).map(([name, { keyBy: _, ...others }]) => [name, others]);
      return { ...decorated(rule, { ...rest, windows: Object.fromEntries(ownKey) }), report: reports[index] };
    }),
  );

const kinds = fc.subarray(["a", "b", "c"]);
const values = fc.subarray([1, "2", 3, 6]);
const sharedDocuments = fc.tuple(
  kinds.map((list) => ({ id: "kinds", list })),
  values.map((list) => ({ id: "values", list })),
  weighted([3, onEvent], [1, 'v in list("values") or kind == a']).map((condition) => ({
    id: "wanted",
    condition,
  })),
);

const withShared = (rules) => fc.tuple(rules, sharedDocuments).map((parts) => parts.flat());
const priced = events(8, 30, {
  price: sometimes(90, fc.constantFrom(0.1, 0.2, 1.1, 2.2, "2.50", 1e17, "none")),
});

export const ADDED_CASES = {
  "one rule with windows": casesOf(withShared(fc.tuple(windowedRule)), priced),
  "one rule with alternatives": casesOf(fc.tuple(alternativeRule), events(5, 22)),
  "rules that share windows": casesOf(withShared(sharingRules), priced),
  "rules with windows that read rules": casesOf(withShared(windowedChain), priced),
};

export const anyAddedCase = fc.oneof(...Object.values(ADDED_CASES));

/** What a window with `excludeCurrent` has beyond its `last` is not promised, so that stays as it is. */
function resized({ within: _, last, ...window }, drawn) {
  return window.excludeCurrent ? { ...window, last, within: drawn.within ?? 5 } : { ...window, ...drawn };
}

const EDITS = {
  resize: (rule, { bounds }) => ({
    ...rule,
    windows: { ...rule.windows, w: resized(rule.windows.w, bounds) },
  }),
  refill: (rule, { where }) => ({ ...rule, windows: { ...rule.windows, w: { ...rule.windows.w, where } } }),
  restart: (rule) => ({ ...rule, within: (rule.within ?? 30) + 1 }),
  toggle: (rule) => ({ ...rule, enabled: rule.enabled === false }),
};

const edit = fc.record({
  action: fc.constantFrom("remove", "shared", "items", "resize", "resize", ...Object.keys(EDITS)),
  choice: fc.nat(),
  bounds,
  // No other window has this, so it cannot be another spelling of what was there.
  where: text`v != ${between(1, 6)}`,
  shared: sharedDocuments,
  add: kinds,
});

/** Rules come in mid-stream, go, and are edited and disabled, while the lists and conditions that they read change. */
export const editedCase = fc
  .tuple(
    fc.oneof(ADDED_CASES["one rule with windows"], ADDED_CASES["rules that share windows"]),
    listOf(sometimes(25, edit), 30, 30),
    fc.boolean(),
  )
  .map(([{ options, inputs }, edits, lastComesLater]) => {
    // Whether a silence outlives a change is not part of the semantics.
    const rules = options.rules.filter(({ pattern }) => pattern).map(({ suppress: _, ...rule }) => rule);
    const first = [
      ...rules.slice(0, lastComesLater ? -1 : undefined),
      ...options.rules.filter(({ pattern }) => !pattern),
    ];
    const callFor = ({ action, choice, shared, add, ...drawn }) => {
      const at = choice % rules.length;
      if (action === "remove") return ["removeRule", rules[at].id];
      if (action === "shared") return ["setRule", shared[choice % shared.length]];
      if (action === "items")
        return [
          "changeList",
          "kinds",
          { add, remove: ["a", "b", "c"].filter((kind) => !add.includes(kind)).slice(0, 1) },
        ];
      rules[at] = EDITS[action](rules[at], drawn);
      return ["setRule", rules[at]];
    };
    const changed = inputs.flatMap((input, at) =>
      edits[at] ? [{ call: callFor(edits[at]) }, input] : [input],
    );
    return JSON.parse(JSON.stringify({ options: { rules: first }, inputs: changed }));
  });
