/** Rules written from the format's description and not from the schemas. Their structure may be faulty. */
import fc from "fast-check";

const record = (required, optional = {}) =>
  fc.record({ ...required, ...optional }, { requiredKeys: Object.keys(required), noNullPrototype: true });
const some = (item, minLength = 1) => fc.array(item, { minLength, maxLength: 3 });
const among = fc.constantFrom;

const name = among("a", "b", "first alert", "金额", "a/b~c");
const named = (value) => fc.dictionary(name, value, { maxKeys: 2, noNullPrototype: true });
const expression = among("x > 1", "$a.v == 2");
const duration = among(1, 0.5, "500ms", "1h30m", "2d", "PT10M", "P1DT0.5S");
const count = fc.integer({ min: 1, max: 4 });
const fields = fc.oneof(name, some(name));
const keyPart = fc.oneof(name, record({ expression }));
const data = named(among(1, "x", null, [], { deep: {} }));
const contiguity = among("followedBy", "next", "followedByAny", "notNext", "notFollowedBy");
const shallow = { maxDepth: 3, depthSize: "small" };

const { steps, condition } = fc.letrec((tie) => {
  const eventTest = { where: tie("condition"), subtype: name };
  const quantifier = {
    contiguity,
    times: fc.oneof(count, record({ min: fc.nat(3) }, { max: count })),
    repeat: among("relaxed", "consecutive", "allowCombinations"),
    optional: fc.boolean(),
    until: expression,
    within: duration,
    gap: duration,
  };
  const fieldTest = record(
    {
      fieldName: name,
      fieldType: among("string", "enum", "number", "boolean", "date"),
      operation: among(
        ..."== != < <= > >= in contains startsWith endsWith matches range exists".split(" "),
        "not in",
      ),
    },
    { values: some(among("x", 1, true, "2025-10-14"), 0), list: name, ignoreCase: fc.boolean() },
  );
  return {
    member: fc.oneof(
      shallow,
      expression,
      record({ type: among("single"), detail: fieldTest }),
      record({ type: among("composite"), detail: tie("tree") }),
    ),
    tree: record({ type: among("and", "or", "not"), expressions: some(tie("member")) }),
    condition: fc.oneof(tie("member"), tie("tree")),
    steps: some(
      fc.oneof(
        shallow,
        record({ name }, { ...eventTest, ...quantifier, greedy: fc.boolean() }),
        record({ anyOrder: some(record({ name }, eventTest)) }, { contiguity }),
        record({ group: tie("steps") }, quantifier),
        record({ anyOf: some(record({ name }, quantifier), 2) }, { contiguity }),
      ),
    ),
  };
});

const positions = some(fc.nat(3), 0);
const matches = some(named(positions), 0);
const options = record(
  {},
  {
    timeField: fields,
    timeUnit: among("s", "ms", "us", "ns"),
    timeFormat: name,
    timeZone: name,
    timeYear: among(1, 2025),
    lateness: fc.oneof(duration, among(0, "0s")),
    tieBreaker: name,
  },
);
const ruleTest = record(
  { name, events: some(data, 0), matches },
  { timeouts: matches, outputs: some(data, 0), late: positions, options, advanceTo: among(5, "2025-10-14") },
);

export const wellShapedRules = record(
  { id: name, pattern: steps },
  {
    $schema: name,
    description: name,
    meta: data,
    enabled: fc.boolean(),
    keyBy: fc.oneof(keyPart, some(keyPart)),
    windows: named(
      fc.oneof(
        record({ within: duration }, { last: count, where: expression }),
        record({ last: count }, { keyBy: fc.oneof(keyPart, some(keyPart, 0)), excludeCurrent: fc.boolean() }),
      ),
    ),
    report: fc.boolean(),
    filter: condition,
    from: name,
    within: duration,
    afterMatch: fc.oneof(
      among("noSkip", "skipToNext", "skipPastLastEvent"),
      record(
        { strategy: among("skipToFirst", "skipToLast"), step: name },
        { onMiss: among("ignore", "error") },
      ),
    ),
    having: condition,
    select: named(expression),
    timeouts: fc.boolean(),
    suppress: fc.oneof(duration, record({ until: expression }, { for: duration }), record({ for: duration })),
    typeField: name,
    ignoreWarnings: some(name, 0),
    tests: some(ruleTest, 0),
  },
);

// biome-ignore format: a table
const strangeValue = among(
  null, true, 0, -1, 1.5, 2 ** 53, "", "x", "a:b", "0s", "10", "5 m", "1s\n", "\u0000", "\ud800", "😀".repeat(150),
  "x".repeat(201), "single", "composite", "not", "next", "skipToFirst", [], [[]], [null], ["x"], [0], {}, { min: 0 },
  { name: "a" }, [{ name: "a" }], { type: "and", expressions: [] }, { type: "or", expressions: ["x"] },
);
const strangeKey = among(
  ..."name group anyOrder anyOf where times greedy type detail expressions max toString x".split(" "),
);

function slotsOf(holder) {
  if (typeof holder !== "object" || holder === null) return [];
  return Object.keys(holder).flatMap((key) => [[holder, key], ...slotsOf(holder[key])]);
}

const copy = (value) => JSON.parse(JSON.stringify(value));

/** One value replaced, removed, renamed, joined by another, or taken from elsewhere in the rule. */
export const mutatedRules = fc
  .tuple(
    wellShapedRules,
    fc.noBias(fc.nat()),
    fc.noBias(fc.nat()),
    among("replace", "remove", "rename", "add", "move"),
    strangeValue,
    strangeKey,
  )
  .map(([original, place, otherPlace, mutation, value, newKey]) => {
    const root = { document: copy(original) };
    const slots = slotsOf(root);
    const [holder, key] = slots[place % slots.length];
    const [otherHolder, otherKey] = slots[otherPlace % slots.length];
    if (mutation === "move") holder[key] = copy(otherHolder[otherKey]);
    else if (mutation === "replace" || holder === root) holder[key] = copy(value);
    else if (Array.isArray(holder))
      holder.splice(Number(key), mutation === "add" ? 0 : 1, ...(mutation === "remove" ? [] : [copy(value)]));
    else {
      if (mutation !== "remove") holder[newKey] = mutation === "add" ? copy(value) : holder[key];
      if (mutation !== "add") delete holder[key];
    }
    return root.document;
  });
