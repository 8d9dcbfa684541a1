/** Rules that are valid but do not do what they seem to: each gets a warning, and where one exists an edit. */
import { createEngine } from "@weir/engine";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { applyEdit, checkRuleText, lintRule } from "../src/index.ts";

const lint = (rule, options) => lintRule({ id: "r", ...rule }, options);
const codes = (rule) => lint(rule).map(({ code }) => code);
const where = (condition) => ({ pattern: [{ name: "a", where: condition }] });
const step = (name, more = {}) => ({ name, where: `kind == ${name}`, ...more });

/** Applies the edit of the rule's one warning, after which there must be none. */
function mended(rule, code, options) {
  const found = lint(rule, options);
  expect(found.map((diagnostic) => diagnostic.code)).toEqual([code]);
  const edited = applyEdit(rule, found[0].edit);
  expect(lint(edited, options)).toEqual([]);
  return edited;
}

/** The time of each match's last event. */
function alertTimes(rule, events) {
  const engine = createEngine({ rules: [{ id: "r", ...rule }] });
  const results = [...events.flatMap((event) => engine.push(event)), ...engine.end()];
  return results.map(({ events }) => Object.values(events).flat().at(-1).timestamp);
}

describe("a value that stands alone after a comparison", () => {
  test.each([
    ["action == transfer or payment", "action in [transfer, payment]"],
    ['v > 1 and (lower(k) == "a" or "b" or c)', 'v > 1 and (lower(k) in ["a", "b", c])'],
    ["status == 500 or 503 or v > 9", "status in [500, 503] or v > 9"],
    ["action != transfer and payment", "action not in [transfer, payment]"],
  ])("%s becomes %s", (written, meant) => {
    expect(mended(where(written), "bare-alternative")).toEqual(where(meant));
  });

  test.each([
    "action == transfer or isAdmin",
    "action == transfer or vip == true",
    "action == transfer or $.vip",
    "action == transfer and vip",
    "amount == 5 or vip",
    "action == transfer or user.vip",
  ])("%s is left alone", (written) => expect(codes(where(written))).toEqual([]));

  test("is a field if the rule's tests have it", () => {
    const tests = [{ name: "t", events: [{ vip: true }], matches: [{ a: [0] }] }];
    expect(codes({ ...where("action == transfer or vip"), tests })).toEqual([]);
  });

  test("offers no edit that would break the expression", () => {
    const found = lint(where("(action == transfer) or payment"));
    expect(found.map(({ code, edit }) => [code, edit])).toEqual([["bare-alternative", undefined]]);
  });
});

describe("a loop's field used as a list", () => {
  const after = (condition, times = 2) => ({
    within: "1m",
    afterMatch: "skipPastLastEvent",
    pattern: [step("f", { times }), { name: "b", where: condition }],
  });

  test.each([
    ["u not in $f.u", "u not in map($f, it.u)"],
    ["$f.user.name contains lower(user.name)", "map($f, it.user.name) contains lower(user.name)"],
    ["admin in $f.role", "admin in map($f, it.role)"],
    ["any($f.v, it > 5)", "any(map($f, it.v), it > 5)"],
    ["len(distinct($f.u)) > 1", "len(distinct(map($f, it.u))) > 1"],
  ])("%s becomes %s", (written, meant) =>
    expect(mended(after(written), "latest-value-only")).toEqual(after(meant)),
  );

  test.each([
    after("tag in $f.tags"),
    after('$f.path contains "x"'),
    after("u in $f[0].u"),
    after("u in $f.u", 1),
  ])("$pattern.1.where is left alone", (rule) => expect(codes(rule)).toEqual([]));

  test("the edit finds the earlier value that the rule missed", () => {
    const events = ["x", "y", "x"].map((u, timestamp) => ({ timestamp, u, kind: timestamp < 2 ? "f" : "b" }));
    const rule = after("kind == b and u not in $f.u");
    expect([alertTimes(rule, events), alertTimes(mended(rule, "latest-value-only"), events)]).toEqual([
      [2],
      [],
    ]);
  });
});

describe("an expression where a field's name belongs", () => {
  const single = (fieldName) => ({
    type: "single",
    detail: { fieldName, fieldType: "number", operation: ">", values: [5] },
  });

  test.each([
    ["lower(u)", { expression: "lower(u)" }],
    [
      ["ip", "a + b"],
      ["ip", { expression: "a + b" }],
    ],
    ["user, ip", ["user", "ip"]],
  ])("the key %j becomes %j", (keyBy, meant) => {
    expect(mended({ keyBy, ...where("v > 1") }, "expression-as-field").keyBy).toEqual(meant);
  });

  test.each(["user-id", "Amount (USD)", "price(eur)", "a/b"])("the column %s is left alone", (keyBy) => {
    expect(codes({ keyBy, ...where(single(keyBy)) })).toEqual([]);
  });

  test("a tree's test becomes an expression, over the rule's one window if it has one", () => {
    const tree = { type: "and", expressions: ["v > 1", single("abs(amount)")] };
    expect(mended(where(tree), "expression-as-field").pattern[0].where.expressions[1]).toBe(
      "abs(amount) > 5",
    );
    const windowed = {
      windows: { w: { within: "1m" } },
      select: { n: "count($w)" },
      ...where(single("sum(amount)")),
    };
    expect(mended(windowed, "expression-as-field").pattern[0].where).toBe("sum($w.amount) > 5");
  });
});

describe("durations", () => {
  const pair = { pattern: [step("a"), step("b")] };

  test.each([
    [3600, "duration-without-unit", "1h"],
    [300, "duration-without-unit", "5m"],
    [30, "duration-without-unit", "30s"],
    ["0.5ms", "duration-below-millisecond", "1ms"],
    [2.5, "duration-below-millisecond", "3ms"],
  ])("%j gets %s", (within, code, meant) => expect(mended({ within, ...pair }, code).within).toBe(meant));

  test.each([250, 1500, 5000, 60_000, "3600ms", "1.1s"])("%j is left alone", (within) => {
    expect(codes({ within, ...pair })).toEqual([]);
  });

  test("are checked wherever they stand", () => {
    const rule = {
      suppress: { for: 600 },
      windows: { w: { within: 60 } },
      pattern: [step("a"), { name: "b", where: "count($w) > 3", times: 2, within: 120, gap: 900 }],
    };
    expect(lint(rule).map(({ path }) => path)).toEqual([
      "/suppress/for",
      "/windows/w/within",
      "/pattern/1/within",
      "/pattern/1/gap",
    ]);
  });
});

describe("a loop that is really a window", () => {
  const loop = (having, more = {}) => ({
    within: "1m",
    afterMatch: "skipPastLastEvent",
    pattern: [step("a", { times: { min: 2 }, ...more })],
    having,
  });
  const readings = (...values) => values.map((v, timestamp) => ({ timestamp, kind: "a", v }));

  test.each([
    "avg($a.v) > 50",
    "sum($a.v) < 100",
    "100 > sum($a.v)",
    "not sum($a.v) >= 100",
    "min($a.v) > 50",
    "count($a, it.v > 5) > 0.3 * count($a)",
  ])("%s gives false alerts", (having) => {
    expect(lint(loop(having))).toMatchObject([
      { code: "loop-is-window", message: expect.stringContaining("false alerts") },
    ]);
  });

  test("the edit ends the false alerts, and keeps the true ones", () => {
    const rule = loop("avg($a.v) > 50");
    const window = mended(rule, "loop-is-window");
    expect(lint(rule)[0].fix).toContain('"windows": { "a": { "within": "1m", "where": "kind == a" } }');
    const low = readings(0, 0, 0, 60, 60);
    expect([alertTimes(rule, low), alertTimes(window, low)]).toEqual([[4], []]);
    expect(alertTimes(window, readings(40, 50, 90, 90))).toEqual([2]);
  });

  test("a total alerts at once after the edit, and keeps its output and its subtype", () => {
    const rule = {
      ...loop("sum($a.v) > 10", { greedy: true, subtype: "pay" }),
      select: { total: "sum($a.v)" },
    };
    const events = readings(6, 99, 6, 6).map((event, at) => ({
      ...event,
      type: at === 1 ? "other" : "pay.card",
    }));
    const engine = createEngine({ rules: [{ id: "r", ...mended(rule, "loop-is-window") }] });
    expect(events.map((event) => engine.push(event)[0]?.output)).toEqual([
      undefined,
      undefined,
      { total: 12 },
      undefined,
    ]);
  });

  test("is advice without an edit where more steps follow", () => {
    const rule = { ...loop("avg($a.v) > 50"), pattern: [step("a", { times: { min: 2 } }), step("b")] };
    expect(lint(rule).map(({ code, edit }) => [code, edit])).toEqual([["loop-is-window", undefined]]);
    expect(codes({ ...rule, having: "sum($a.v) > 50" })).toEqual([]);
  });

  test("a fixed count is none", () => expect(codes(loop("avg($a.v) > 50", { times: 3 }))).toEqual([]));
});

describe("windows", () => {
  const windowed = (condition, window = {}) => ({
    windows: { w: { within: "1m", ...window } },
    ...where(condition),
  });

  test.each([
    ["count($w) == 0", {}],
    ["kind == a and count($w) < 1", { where: "kind == a" }],
    ["v > max($w.v)", {}],
    ["country != $w.country", {}],
  ])("%s forgets that the event is in its window", (condition, window) => {
    expect(mended(windowed(condition, window), "never-true").windows.w.excludeCurrent).toBe(true);
  });

  test.each([
    ["kind == b and count($w) == 0", { where: "kind == a" }],
    ["v >= max($w.v)", {}],
    ["v > max($w.limit)", {}],
  ])("%s does not", (condition, window) => expect(codes(windowed(condition, window))).toEqual([]));

  test("one that nothing reads", () =>
    expect(mended(windowed("v > 1"), "unused-window")).toEqual(where("v > 1")));

  test("one that the filter keeps empty", () => {
    const rule = { filter: "kind == b", ...windowed("count($w) == 0", { where: "kind == a" }) };
    const events = ["a", "b"].map((kind, timestamp) => ({ timestamp, kind }));
    expect([alertTimes(rule, events), alertTimes(mended(rule, "never-true"), events)]).toEqual([[1], []]);
  });
});

test.each([
  [{ ...where("v > 1"), having: "count($a) >= 5" }, 'the step "a" holds at most 1 event.'],
  [
    { windows: { w: { last: 3 } }, ...where("countDistinct($w.u) > 3") },
    'the window "w" holds at most 3 events.',
  ],
  [{ windows: { w: { last: 3 } }, ...where("count($w) >= 3") }, undefined],
])("a count in %j", (rule, reason) => {
  expect(lint(rule).map(({ message }) => message.split("since ")[1])).toEqual(reason ? [reason] : []);
});

test("a recovery that the filter keeps out", () => {
  const rule = { filter: "c > 90", pattern: [{ name: "hot" }], suppress: { until: "c < 80" } };
  const events = [95, 96, 70, 95].map((c, timestamp) => ({ timestamp, c }));
  expect([alertTimes(rule, events), alertTimes(mended(rule, "never-true"), events)]).toEqual([[0], [0, 3]]);
});

test("a Windows path is put in backticks", () => {
  expect(mended(where('path == "C:\\Windows\\notepad.exe"'), "suspect-escape")).toEqual(
    where("path == `C:\\Windows\\notepad.exe`"),
  );
});

describe("anyOf", () => {
  const either = (more = {}) => ({ anyOf: [step("b", more), step("c", more)] });

  test.each([
    [{ pattern: [either()] }, []],
    [{ pattern: [step("a"), either()] }, ["unbounded-state"]],
    [{ pattern: [step("a"), { ...either(), contiguity: "next" }] }, []],
    [{ pattern: [step("a"), either({ within: "1m" })] }, []],
    [{ within: "1m", pattern: [{ anyOf: [step("b"), step("c", { times: 3 })] }] }, ["repeated-alerts"]],
    [{ within: "1m", pattern: [either({ times: 3, repeat: "allowCombinations" })] }, []],
  ])("%j", (rule, expected) => expect(codes(rule)).toEqual(expected));
});

describe("sets", () => {
  const check = (documents, options) => checkRuleText(JSON.stringify(documents), options).diagnostics;
  const reader = { id: "r", ...where("ip in list('blocked') and condition('adult')") };

  test("hold lists and conditions, whose ids are checked unless the set is partial", () => {
    const shared = [
      { id: "blocked", list: ["192.0.2.7"] },
      { id: "adult", condition: "age >= 18" },
    ];
    expect(check([reader, ...shared])).toEqual([]);
    expect(check([reader, { ...shared[0], id: "blockd" }, shared[1]])).toMatchObject([
      { code: "unknown-list", fix: expect.stringContaining('"blockd"') },
    ]);
    expect(check([reader], { partialSet: true })).toEqual([]);
  });

  test("lists and conditions are linted too", () => {
    const list = { id: "cities", list: ["Bern", "Zu\u0308rich"] };
    expect(mended(list, "decomposed-text").list).toEqual(["Bern", "Zürich"]);
    expect(lintRule({ id: "c", condition: "age > 65 and age < 18" })).toMatchObject([
      { code: "never-true", rule: "c" },
    ]);
  });

  test("a from rule reads a field of a source that passes on none", () => {
    const source = { id: "s", ...where("v > 1") };
    expect(check([source, { id: "r", from: "s", ...where("v > 5") }])).toMatchObject([
      {
        severity: "warning",
        code: "unknown-field",
        fix: expect.stringContaining('the "select" of rule "s"'),
      },
    ]);
  });

  test("a rule that reports to nobody", () => {
    const quiet = { id: "s", report: false, ...where("v > 1") };
    expect(check([quiet])).toMatchObject([{ code: "unread-matches" }]);
    expect(check([quiet, { id: "r", from: "s", pattern: [{ name: "a" }] }])).toEqual([]);
    expect(check([quiet], { partialSet: true })).toEqual([]);
  });
});

test.each(["id: r\npattern:\n  - name: a\n", "# rules\n- id: r\n", "---\nid: r\n"])(
  "%j is called YAML",
  (text) => {
    expect(checkRuleText(text).diagnostics).toMatchObject([
      { message: expect.stringContaining("looks like YAML") },
    ]);
  },
);

describe("edits", () => {
  const skip = { afterMatch: "skipPastLastEvent" };

  test.each([
    ["unbounded-state", { pattern: [step("a"), step("b", { within: "2d" }), step("c")] }],
    ["held-forever", { ...skip, pattern: [step("a", { times: { min: 2 }, greedy: true })] }],
    ["repeated-alerts", { within: "1m", pattern: [step("a", { times: { min: 2 } })] }],
    [
      "explosive-pattern",
      { within: "1m", ...skip, pattern: [step("a", { times: 9, repeat: "allowCombinations" })] },
    ],
    ["decomposed-text", where('city == "Zu\u0308rich"')],
    ["greedy-fixed-count", { within: "1m", ...skip, pattern: [step("a", { times: 3, greedy: true })] }],
    ["bare-word-like-literal", where("vip == True")],
    ["bare-word-is-field", where("src == dst and exists(dst)")],
  ])("mend %s", (code, rule) => expect(mended(rule, code)).not.toEqual(rule));

  test("respell a field or a value as the event schema has it", () => {
    const eventSchema = {
      properties: { order: { properties: { amount: {} } }, action: { enum: ["transfer"] } },
    };
    const edited = (rule, code) => mended(rule, code, { eventSchema });
    expect(edited(where("order.amout > 5"), "unknown-field")).toEqual(where("order.amount > 5"));
    expect(edited(where("action == trasnfer"), "value-not-in-enum")).toEqual(where('action == "transfer"'));
    expect(edited({ keyBy: "acton", pattern: [{ name: "a" }] }, "unknown-field").keyBy).toBe("action");
  });

  test("leave the document as it was, keep odd names as data, and refuse another document", () => {
    const document = Object.freeze({ id: "r", pattern: Object.freeze([1, 2]) });
    const patch = [
      { op: "add", path: "/__proto__", value: { a: 1 } },
      { op: "remove", path: "/pattern/0" },
      { op: "add", path: "/pattern/-", value: 3 },
    ];
    expect(JSON.stringify(applyEdit(document, { patch }))).toBe(
      '{"id":"r","__proto__":{"a":1},"pattern":[2,3]}',
    );
    expect(() => applyEdit(document, { patch: [{ op: "add", path: "/constructor/x", value: 1 }] })).toThrow(
      "does not fit",
    );
  });

  test("of random rules always apply, and leave a valid rule", () => {
    const some = (...values) => fc.constantFrom(undefined, ...values);
    const condition = some(
      "k == a",
      "k == a or b",
      "v > 5",
      "v < 2",
      "count($w) == 0",
      "u in $s0.u",
      "(k == a) or (b)",
    );
    const single = fc.record({
      where: condition,
      times: some(3, { min: 1 }, { min: 2, max: 5 }),
      greedy: some(undefined, undefined, true),
      repeat: some(undefined, undefined, "consecutive", "allowCombinations"),
    });
    const rule = fc.record({
      within: some(3600, "1m", "1m"),
      keyBy: some("lower(u)"),
      filter: some("v > 3"),
      windows: some({ w: { within: 60 } }, { w: { last: 3, where: "v < 1" } }),
      having: some("avg($s0.v) > 1", "sum($s0.v) > 1"),
      suppress: some({ until: "v < 0" }),
      pattern: fc
        .array(single, { minLength: 1, maxLength: 3 })
        .map((steps) => steps.map((own, at) => ({ name: `s${at}`, ...own }))),
    });
    const errorsOf = (document) => lintRule(document).filter(({ severity }) => severity === "error");
    let applied = 0;
    fc.assert(
      fc.property(rule, (properties) => {
        const document = JSON.parse(JSON.stringify({ id: "r", ...properties }));
        if (errorsOf(document).length > 0) return;
        for (const { edit } of lintRule(document).filter(({ edit }) => edit)) {
          applied++;
          expect(errorsOf(applyEdit(document, edit))).toEqual([]);
        }
      }),
      { seed: 1, numRuns: 600 },
    );
    expect(applied).toBeGreaterThan(200);
  });
});
