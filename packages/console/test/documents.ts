import fc from "fast-check";

const key = fc.oneof(
  fc.constantFrom("__proto__", "events", "constructor", "//", "0"),
  fc.string({ maxLength: 4 }),
);
export const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(fc.constantFrom(null, true, 0.5, "/* text */", "http://x"), fc.integer(), fc.string()),
    fc.array(tie("value"), { maxLength: 4 }),
    fc.array(fc.tuple(key, tie("value")), { maxLength: 4 }).map(Object.fromEntries),
  ),
}));
export const documents = fc
  .array(fc.tuple(key, value), { minLength: 1, maxLength: 5 })
  .map(Object.fromEntries);

export function pathsIn(node, path = []) {
  if (typeof node !== "object" || node === null) return [];
  return Object.entries(node).flatMap(([name, member]) => {
    const inner = [...path, Array.isArray(node) ? Number(name) : name];
    return [inner, ...pathsIn(member, inner)];
  });
}

/** Uses every kind of part that a rule can have beside plain steps. */
export const LANGUAGE_RULE = {
  id: "everything",
  report: false,
  keyBy: ["site", { expression: "lower(user)" }],
  windows: {
    recent: { within: "5m", last: 100, where: "type == login", keyBy: "ip", excludeCurrent: true },
    all: { last: 1, keyBy: [] },
  },
  within: "1h",
  pattern: [
    {
      name: "burst",
      where: "count($recent, it.status >= 500) > 0.3 * count($recent) and condition('adult')",
    },
    {
      anyOf: [
        {
          name: "blocked",
          where: {
            type: "single",
            detail: { fieldName: "ip", fieldType: "string", operation: "in", list: "bad", ignoreCase: true },
          },
        },
        { group: [{ name: "high", where: "v > $all.v" }, { name: "then" }] },
      ],
    },
  ],
  select: { evidence: "$recent" },
  suppress: { for: "1h", until: "celsius < 80" },
};
