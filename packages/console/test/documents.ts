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
