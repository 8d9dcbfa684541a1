import fc from "fast-check";

const NAMES = ["a", "b", "金额", "Case ID", "and", "it", "$x", "true", "in", "__proto__", "length"];
const TEXTS = [
  "",
  "x",
  "xy",
  "1",
  "1.0",
  "a.b",
  "it's",
  'q"\\d',
  "\n\u0000",
  "😀",
  "\ud800",
  "9007199254740993",
];
const NUMBERS = [-1, 0, 1, 2.5, 1e21, 1e-7];
const DATES = ["2025-01-01", "2025-06-01T12:00:00Z", 1_735_689_600_000];

const text = fc.constantFrom(...TEXTS);
const number = fc.constantFrom(...NUMBERS);
const quoted = (value) => JSON.stringify(value);

/** Source text of any expression that is valid, with brackets only where this generator happens to put them. */
export const expressionText = fc.letrec((tie) => {
  const path = fc
    .array(
      fc.oneof(
        fc.constantFrom(".a", ".and", "[0]", "[1]", "[-1]"),
        fc.constantFrom(...NAMES).map((name) => `[${quoted(name)}]`),
      ),
      { maxLength: 2 },
    )
    .map((parts) => parts.join(""));
  const step = fc.constantFrom("$s", "$1", 'step("two words")');
  const joined = (...parts) =>
    fc
      .tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part)))
      .map((all) => all.join(""));
  const any = tie("any");
  const operand = fc.oneof(tie("leaf"), joined("(", any, ")"));
  const builtIn = (names, ...args) =>
    joined(
      fc.constantFrom(...names),
      "(",
      ...args.flatMap((arg, index) => (index ? [", ", arg] : [arg])),
      ")",
    );
  const field = joined(fc.constantFrom("$", "$.a", "$.b"), path);
  return {
    leaf: fc.oneof(
      fc.oneof(text, number, fc.constantFrom(true, false, null)).map(quoted),
      field,
      field,
      fc.constantFrom(
        'field("a.b")',
        "timeOf($)",
        "timeOf($s[0])",
        "timeOf(maxBy($s.a))",
        "count($s)",
        'duration("1s")',
        "has(a.a)",
      ),
      joined(step, path),
      joined(
        fc.constantFrom("countDistinct", "sum", "avg", "min", "max", "first", "last", "maxBy", "minBy"),
        "(",
        step,
        ".a)",
        path,
      ),
    ),
    any: fc.oneof(
      { maxDepth: 3 },
      tie("leaf"),
      joined(
        operand,
        fc.constantFrom(
          " == ",
          " != ",
          " < ",
          " <= ",
          " > ",
          " >= ",
          " in ",
          " not in ",
          " contains ",
          " startsWith ",
          " endsWith ",
        ),
        operand,
      ),
      joined(operand, " matches ", fc.oneof(field, fc.constant('"^x"'))),
      joined(operand, fc.constantFrom(" + ", " - ", " * ", " / ", " % "), operand),
      joined(operand, fc.constantFrom(" and ", " or "), any),
      joined(fc.constantFrom("not ", "-"), operand),
      joined(operand, " ? ", any, " : ", any),
      joined("[", operand, ", ", operand, "]"),
      joined(field, "[", field, "]", path),
      builtIn(["len", "lower", "upper", "trim", "abs", "round", "floor", "ceil", "exists"], any),
      builtIn(["time", "hour", "dayOfWeek", "duration"], field),
      builtIn(["concat", "coalesce", "round", "greatest", "least"], any, any),
      builtIn(["date", "minute", "distinct", "sum", "max", "stddev", "first"], joined("$.b", path)),
      builtIn(["wildcard", "split", "substring", "time"], field, field),
      builtIn(
        ["count", "countDistinct", "sum", "min", "last", "maxBy", "median", "map", "distinct"],
        fc.constantFrom("$s", "$s.a", "$.a"),
        joined(fc.constantFrom("it", "it.a"), fc.constantFrom(" + ", " == "), operand),
      ),
      builtIn(["percentile"], joined(step, ".a"), fc.oneof(field, fc.constant("95"))),
      builtIn(["inCidr", "hour", "dayOfWeek"], field, field),
      builtIn(["distanceKm"], field, field, field, operand),
      builtIn(["any", "all"], operand, joined(fc.constantFrom("it", "it.a", "$.it"), " == ", operand)),
    ),
  };
}).any;

const cyclic = { a: 1 };
cyclic.b = cyclic;
const ring = [1];
ring.push(ring);
const ODD = [
  undefined,
  Number.NaN,
  Number.POSITIVE_INFINITY,
  -0,
  1e308,
  10n ** 400n,
  -5n,
  Symbol("s"),
  new Date(0),
  new Date(Number.NaN),
  Object.create(Date.prototype),
  () => 1,
  cyclic,
  ring,
  Object.create(null),
  new Map(),
  new Uint8Array(2),
  "1e999",
  "9".repeat(400),
  "(",
  "::1",
  "10.0.0.0/8",
  "Asia/Tokyo",
  8.64e15,
  Array(2),
];

const plain = fc.oneof(text, number, fc.constantFrom(true, false, null, ...DATES));
const eventOf = (value) => {
  const { nested } = fc.letrec((tie) => ({
    nested: fc.oneof(
      { maxDepth: 2 },
      value,
      value,
      fc.array(tie("nested"), { maxLength: 2 }),
      fc.record({ a: tie("nested"), b: tie("nested") }),
    ),
  }));
  return fc.record({ a: nested, b: nested, "Case ID": value, "a.b": value }, { requiredKeys: [] });
};

export const plainEvent = eventOf(plain);
export const oddEvent = eventOf(
  fc.oneof(
    plain,
    fc.nat(ODD.length - 1).map((index) => ODD[index]),
  ),
);

const LISTS = ["==", "!=", "in", "not in"];
const ORDERINGS = ["<", "<=", ">", ">="];
const FIELDS = {
  a: "a",
  b: "b",
  "Case ID": '$["Case ID"]',
  "b[0].a": 'field("b[0].a")',
  "a.b": 'field("a.b")',
};

/** A field test, and the expression that an author would write for it. */
function fieldTest(fieldType, operations, values) {
  return fc
    .tuple(fc.constantFrom(...Object.keys(FIELDS)), fc.constantFrom(...operations), values)
    .map(([fieldName, operation, values]) => {
      const isDate = fieldType === "date";
      const field = isDate && operation !== "exists" ? `time(${FIELDS[fieldName]})` : FIELDS[fieldName];
      const items = values.map((value) =>
        isDate && typeof value === "string" ? `time(${quoted(value)})` : quoted(value),
      );
      let written = `${field} ${operation} ${items[0]}`;
      if (operation === "exists") written = `exists(${field})`;
      else if (operation === "range") written = `${field} >= ${items[0]} and ${field} <= ${items[1]}`;
      else if (operation.endsWith("in") || items.length > 1)
        written = `${field} ${["==", "in"].includes(operation) ? "in" : "not in"} [${items}]`;
      return { tree: { type: "single", detail: { fieldName, fieldType, operation, values } }, written };
    });
}

const several = (value) => fc.array(value, { minLength: 1, maxLength: 3 });
const date = fc.constantFrom(...DATES);
const single = fc.oneof(
  fieldTest("string", LISTS, several(text)),
  fieldTest("string", [...ORDERINGS, "contains", "startsWith", "endsWith"], fc.tuple(text)),
  fieldTest("string", ["matches"], fc.tuple(fc.constantFrom("^x", "\\d$"))),
  fieldTest("string", ["exists"], fc.constant([])),
  fieldTest("enum", LISTS, several(fc.oneof(text, number))),
  fieldTest("number", LISTS, several(number)),
  fieldTest("number", [...ORDERINGS, "contains"], fc.tuple(number)),
  fieldTest(
    "number",
    ["range"],
    fc.tuple(number, number).map((ends) => ends.toSorted((a, b) => a - b)),
  ),
  fieldTest("boolean", LISTS, several(fc.boolean())),
  fieldTest("date", LISTS, several(date)),
  fieldTest("date", ORDERINGS, fc.tuple(date)),
  fieldTest("date", ["range"], fc.constant(DATES.slice(0, 2))),
);

/** A tree of field tests and groups, with the expression that says the same. */
export const treeAndText = fc.letrec((tie) => ({
  member: fc.oneof(
    { maxDepth: 3 },
    single,
    tie("group").map(({ tree, written }) => ({ tree: { type: "composite", detail: tree }, written })),
  ),
  group: fc.oneof(
    fc.tuple(fc.constantFrom("and", "or"), several(tie("member"))).map(([type, members]) => ({
      tree: { type, expressions: members.map(({ tree }) => tree) },
      written: members.map(({ written }) => `(${written})`).join(` ${type} `),
    })),
    tie("member").map(({ tree, written }) => ({
      tree: { type: "not", expressions: [tree] },
      written: `not (${written})`,
    })),
  ),
})).group;
