import { createEventChecker } from "@weir/events/node";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkRuleText, inferEventSchema, lintRule } from "../src/index.ts";

const eventSchema = {
  type: "object",
  properties: {
    type: { enum: ["auth.login", "auth.logout", "order"] },
    action: { type: "string", enum: ["order", "pay"] },
    amount: { type: ["integer", "null"] },
    price: { type: "string", pattern: "^\\d+\\.\\d\\d$" },
    name: { type: "string" },
    city: { enum: ["Zu\u0308rich"] },
    vip: { type: "boolean" },
    "http.status": { type: "number" },
    user: { $ref: "#/$defs/user" },
    items: { type: "array", items: { properties: { sku: { type: "string" }, cost: { type: "number" } } } },
    tags: { type: "array", items: { enum: ["new", "gift"] } },
    labels: { type: "object", additionalProperties: { type: "string" } },
    extra: { type: "object" },
    remote: { $ref: "other.json" },
  },
  patternProperties: { "^x_": { type: "number" } },
  $defs: {
    user: {
      properties: { id: { type: "string" }, boss: { anyOf: [{ $ref: "#/$defs/user" }, { type: "null" }] } },
    },
  },
};

function faults(rule, schema = eventSchema) {
  const text = JSON.stringify({ id: "r", ...rule });
  return checkRuleText(text, { eventSchema: schema }).diagnostics.map(({ code, from, to, fix }) => [
    code,
    text.slice(from, to),
    fix,
  ]);
}
const ofWhere = (where, schema) => faults({ pattern: [{ name: "a", where }] }, schema);

describe("rules against an event schema", () => {
  test.each([
    "action == pay and amount >= 5.5 and vip",
    "amount == '43' or amount == null",
    "price > 5 and name > 'M' and name startsWith 'A'",
    "user.boss.boss.id == u1 and $['http.status'] == 404 and x_any > 1",
    "items[0].sku == a and any(items, it.cost > 5) and tags contains gift",
    "labels.whatever == a and extra.a.b > 1 and remote.c == 2",
    "sum($a.amount) > 5 and maxBy($a.amount).name == 'x'",
  ])("accepts %s", (where) => expect(ofWhere(where)).toEqual([]));

  test.each([
    ["amout > 5", "unknown-field", "amout", 'Did you mean "amount"?'],
    ["user.boss.idd == 'a'", "unknown-field", "user.boss.idd", 'Did you mean "id"?'],
    ["any(items, it.cots > 5)", "unknown-field", "it.cots", 'Did you mean "cost"?'],
    ["sum($a.amuont) > 5", "unknown-field", "sum($a.amuont)", 'Did you mean "amount"?'],
    ["http.status == 404", "unknown-field", "http.status", expect.stringContaining('$["http.status"]')],
    ["items.sku == 'a'", "unknown-field", "items.sku", expect.stringContaining("is an array")],
    ["amount == high", "field-type-mismatch", "high", expect.stringContaining("$.high")],
    ["name > 5", "field-type-mismatch", "name", expect.stringContaining('["number", "string"]')],
    ["vip == 'yes'", "field-type-mismatch", "'yes'", "Write true or false, without quotes."],
    ["amount startsWith '1'", "field-type-mismatch", "amount", undefined],
    ["name", "field-type-mismatch", "name", expect.stringContaining("exists(name)")],
    ["vip * 2 > 1", "field-type-mismatch", "vip", undefined],
    ["amount == $.vip", "field-type-mismatch", "amount == $.vip", undefined],
    ["action == pya", "value-not-in-enum", "pya", 'Did you mean "pay"?'],
    ["action not in [order, refund]", "value-not-in-enum", "refund", 'Its values are "order", "pay".'],
    ["tags contains gif", "value-not-in-enum", "gif", 'Did you mean "gift"?'],
    ["city == 'Zürich'", "value-not-in-enum", "'Zürich'", expect.stringContaining("NFD")],
    ["name == action", "bare-word-is-field", "action", expect.stringContaining("$.action")],
  ])("finds %s", (where, ...fault) => expect(ofWhere(where)).toEqual([fault]));

  test("checks keys, subtypes, select and trees, beside other faults", () => {
    const where = {
      type: "single",
      detail: { fieldName: "http.status", fieldType: "string", operation: "==", values: ["ok"] },
    };
    const pattern = [
      { name: "a", subtype: "auth" },
      { name: "b", subtype: "auht", where },
    ];
    const found = faults({ keyBy: ["user.id", "nmae"], within: "soon", pattern, select: { n: "$a.amont" } });
    expect(found.map(([code, text]) => `${code} ${text}`)).toEqual([
      'unknown-field "nmae"',
      'invalid-duration "soon"',
      'value-not-in-enum "auht"',
      'field-type-mismatch "ok"',
      "unknown-field $a.amont",
    ]);
  });

  test("unites the kinds of a oneOf, and lets no branch narrow what holds for all", () => {
    const kind = (name, properties) => ({ properties: { kind: { const: name }, ...properties } });
    const union = { oneOf: [kind("pay", { amount: { type: "number" } }), kind("login", {})] };
    expect(ofWhere("kind in [pay, login] and amount > 1", union)).toEqual([]);
    expect(ofWhere("kind == view or amount == x", union).map(([code]) => code)).toEqual([
      "value-not-in-enum",
      "field-type-mismatch",
    ]);
    const constrained = {
      properties: { kind: { type: "string" } },
      anyOf: [kind("pay", {}), { required: ["id"] }],
    };
    expect(ofWhere("kind == view and id == 1", constrained)).toEqual([]);
  });

  test("only warns where the schema says that other fields may occur", () => {
    const rule = { id: "r", pattern: [{ name: "a", where: "other > 1" }] };
    const severities = (more) =>
      lintRule(rule, { eventSchema: { ...eventSchema, ...more } }).map(({ severity }) => severity);
    expect([severities({}), severities({ additionalProperties: true })]).toEqual([["error"], ["warning"]]);
  });

  test("ends on a schema that refers to itself", () => {
    const endless = { properties: { a: { type: "number" } }, allOf: [{ $ref: "#" }, { $ref: "#" }] };
    expect(ofWhere("a > 1", endless)).toEqual([]);
  });
});

describe("inference", () => {
  test("finds types, nesting, required fields and enums", () => {
    const events = Array.from({ length: 40 }, (_, n) => ({
      id: `e${n}`,
      action: n % 2 ? "pay" : "order",
      ...(n % 2 && { amount: n % 3 ? n : null }),
      user: { tags: [n] },
    }));
    expect(inferEventSchema(events)).toMatchObject({
      type: "object",
      required: ["id", "action", "user"],
      properties: {
        id: { type: "string" },
        action: { enum: ["order", "pay"] },
        amount: { type: ["null", "number"] },
        user: { properties: { tags: { type: "array", items: { type: "number" } } } },
      },
    });
    expect(JSON.stringify(inferEventSchema(events, { enums: false }))).not.toContain("enum");
    expect(JSON.stringify(inferEventSchema(events.slice(0, 4)))).not.toContain("enum");
  });

  test("gives a schema that every event of the sample fits", () => {
    const event = fc.dictionary(fc.constantFrom("a", "b", "constructor"), fc.jsonValue({ maxDepth: 2 }));
    fc.assert(
      fc.property(fc.array(event, { minLength: 1 }), (events) => {
        const sample = Array(20)
          .fill(JSON.parse(JSON.stringify(events)))
          .flat();
        expect(sample.map(createEventChecker(inferEventSchema(sample))).filter(Boolean)).toEqual([]);
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  test("takes an object with endless names for a map", () => {
    const events = Array.from({ length: 3000 }, (_, n) => ({ byUser: { [`u${n}`]: 1 } }));
    expect(inferEventSchema(events).properties.byUser).toEqual({ type: "object" });
  });
});

describe("windows, aggregates and shared conditions", () => {
  const eventSchema = inferEventSchema([
    { user: "u", amount: 5, note: "n", items: [{ price: 1, name: "n" }] },
  ]);
  const found = (document) =>
    lintRule({ id: "r", ...document }, { eventSchema }).map(({ code, path }) => `${code} ${path}`);
  const ofWhere = (where) =>
    found({ windows: { w: { last: 5 } }, select: { n: "count($w)" }, pattern: [{ name: "a", where }] });

  test.each([
    "sum($w, it.amount * 2) > 1",
    "count($w, it.amount > amount) > 1",
    "sum(items, it.price) > percentile($w.amount, 95)",
    "sum($w, sum(it.items, it.price)) > 1",
    "user in map($w, it.user)",
    "items[-1].price > $w[-2].amount",
    'note startsWith ["a", "b"] or note contains list("words")',
  ])("%s fits", (where) => expect(ofWhere(where)).toEqual([]));

  test.each([
    ["sum($w.amout) > 1", "unknown-field"],
    ["count($w, it.amout > 1) > 1", "unknown-field"],
    ["count($w, it.amout > amount) > 1", "unknown-field"],
    ["sum(items, it.amount) > 1", "unknown-field"],
    ["user in map($w, it.usr)", "unknown-field"],
    ["items[-1].prize > 1", "unknown-field"],
    ["stddev($w.note) > 1", "field-type-mismatch"],
    ["sum(items, it.name) > 1", "field-type-mismatch"],
    ["sum(amount) > 1", "field-type-mismatch"],
    ["count($w, it.note) > 1", "field-type-mismatch"],
    ['wildcard(amount, "1*")', "field-type-mismatch"],
  ])("%s gets %s", (where, code) => expect(ofWhere(where)).toEqual([`${code} /pattern/0/where`]));

  test("every new place that reads a field is checked", () => {
    const rule = {
      keyBy: { expression: "lower(usr)" },
      windows: { w: { last: 5, keyBy: ["usr"], where: "amout > 1" } },
      pattern: [
        {
          anyOf: [
            { name: "a", where: "count($w) > 2" },
            { name: "b", where: "amout > 1" },
          ],
        },
      ],
      suppress: { until: "amout < 1" },
    };
    expect(
      found(rule)
        .map((text) => text.replace("unknown-field ", ""))
        .sort(),
    ).toEqual([
      "/keyBy/expression",
      "/pattern/0/anyOf/1/where",
      "/suppress/until",
      "/windows/w/keyBy/0",
      "/windows/w/where",
    ]);
    expect(found({ condition: "amout > 1" })).toEqual(["unknown-field /condition"]);
  });
});
