/**
 * Keeps a rule's tests in step with its field names. A test whose events lack the field that the rule now reads
 * shows nothing, and one that expects no match would even go on passing.
 */
import {
  checkRule,
  children,
  type Expression,
  type FieldPath,
  forEachFieldRead,
  parsePlainPath,
} from "@weir/conditions";
import { isObject, type RuleTest, readKey, readWindows } from "@weir/rule-schema";
import { pathName } from "./formula-reading.ts";
import { absentFunctions } from "./host-functions.ts";
import { isSame, type Path, patched, valueAt, withValue } from "./paths.ts";

interface Use {
  field: FieldPath;
  /** Set where the field is compared with this text. */
  text?: string;
}

export interface Rename {
  from: string;
  to: string;
  /** Set where `from` and `to` are values of this field. */
  of?: string;
}

const nameOf = ({ path, literalName }: FieldPath): string => literalName ?? pathName(path);

/** Those of a document, valid or not, that have events. */
export const testsOf = (document: unknown): RuleTest[] => {
  const tests = valueAt(document, ["tests"]);
  return Array.isArray(tests) ? tests.filter((test) => isObject(test) && Array.isArray(test.events)) : [];
};

function usesIn(node: Expression): Use[] {
  if (
    node.kind === "compare" &&
    node.operator === "==" &&
    node.left.kind === "field" &&
    node.right.kind === "literal"
  )
    return [{ field: node.left, text: typeof node.right.value === "string" ? node.right.value : undefined }];
  if (["and", "or", "not"].includes(node.kind)) return children(node).flatMap(usesIn);
  const uses: Use[] = [];
  forEachFieldRead(node, (field) => uses.push({ field }));
  return uses;
}

/** The fields that a rule reads, in the order written, by the JSON pointer of each key and expression. */
function usesOf(rule: unknown, functions: readonly string[]): Map<string, Use[]> {
  const { expressions } = checkRule(patched(rule, { tests: undefined }), {
    functions: absentFunctions(functions),
  });
  const uses = new Map([...expressions].map(([path, expression]) => [path, usesIn(expression)]));
  for (const { parts } of [readKey(rule), ...readWindows(rule).map(({ key }) => key)]) {
    for (const { kind, path, text } of parts)
      if (kind === "field") uses.set(path, [{ field: { path: parsePlainPath(text), literalName: text } }]);
  }
  return uses;
}

/** Where an event has the field: under its whole name, as in a table, or else nested. */
const placeIn = (event: unknown, { path, literalName }: FieldPath): Path =>
  literalName !== undefined && valueAt(event, [literalName]) !== undefined ? [literalName] : path;

const read = (event: unknown, field: FieldPath): unknown => valueAt(event, placeIn(event, field));

function withEvents(test: RuleTest, change: (event: unknown) => unknown): RuleTest {
  // Reported values may hold whole events, as a window's evidence does.
  const inValue = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(inValue) : isObject(value) ? change(value) : value;
  const outputs = Array.isArray(test.outputs)
    ? test.outputs.map((output) =>
        Object.fromEntries(Object.entries(output ?? {}).map(([name, it]) => [name, inValue(it)])),
      )
    : test.outputs;
  return patched(test, { events: test.events.map(change), outputs }) as unknown as RuleTest;
}

/** The tests of `after`, with every field and compared text that was renamed since `before` renamed in them too. */
export function carryTests(before: unknown, after: unknown, functions: readonly string[] = []) {
  let tests = testsOf(after);
  const renames: Rename[] = [];
  if (tests.length === 0) return { tests, renames };
  const [was, is] = [usesOf(before, functions), usesOf(after, functions)];
  const present = [...is.values()].flat();
  const some = (holds: (event: unknown) => boolean) => tests.some(({ events }) => events.some(holds));
  const change = (edit: (event: unknown) => unknown) => {
    tests = tests.map((test) => withEvents(test, edit));
  };

  function renameField(from: FieldPath, to: FieldPath): void {
    if (!some((event) => read(event, from) !== undefined)) return;
    const isNew = !some((event) => read(event, to) !== undefined);
    // While another step reads the old name, the events have both. The old one goes with its last reader.
    const isCopy = !some((event) => !isSame(read(event, from), read(event, to)));
    const isRead = present.some(({ field }) => nameOf(field) === nameOf(from)) || isTimeField(nameOf(from));
    if (!isNew && (!isCopy || isRead)) return;
    change((event) => {
      const value = read(event, from);
      if (value === undefined) return event;
      return withValue(isRead ? event : withValue(event, placeIn(event, from), undefined), to.path, value);
    });
    renames.push({ from: nameOf(from), to: nameOf(to) });
  }
  const isTimeField = (name: string) =>
    tests.some(({ options }) =>
      [options?.timeField ?? "timestamp", options?.tieBreaker].flat().includes(name),
    );

  function renameText(field: FieldPath, from: string, to: string): void {
    const isTested = present.some((use) => nameOf(use.field) === nameOf(field) && use.text === from);
    const has = (text: string) => some((event) => read(event, field) === text);
    if (isTested || has(to) || !has(from)) return;
    change((event) => (read(event, field) === from ? withValue(event, placeIn(event, field), to) : event));
    renames.push({ from, to, of: nameOf(field) });
  }

  for (const [path, uses] of is) {
    const earlier = was.get(path);
    if (earlier?.length !== uses.length) continue;
    for (const [at, use] of uses.entries()) {
      const old = earlier[at] as Use;
      if (nameOf(old.field) !== nameOf(use.field)) renameField(old.field, use.field);
      if (old.text && use.text && old.text !== use.text) renameText(use.field, old.text, use.text);
    }
  }
  return { tests, renames };
}

export const describeRenames = (renames: readonly Rename[]): string =>
  renames.map(({ from, to }) => `“${from}” to “${to}”`).join(", ");

/**
 * For each test that came with `origin` and expects no match: a field that the rule has read only since, and that
 * none of the test's events has. Such a test passes whatever the rule does.
 */
export function emptiedTests(
  origin: unknown,
  rule: unknown,
  functions: readonly string[] = [],
): Map<string, string> {
  const inherited = new Set(testsOf(origin).map(({ name }) => name));
  const tests = testsOf(rule).filter(
    ({ name, matches, timeouts }) => inherited.has(name) && !matches?.length && !timeouts?.length,
  );
  if (tests.length === 0) return new Map();
  const deciding = (document: unknown) =>
    [...usesOf(document, functions)].flatMap(([path, uses]) => (path.startsWith("/select/") ? [] : uses));
  const lacks = ({ events }: RuleTest, { field }: Use) =>
    events.every((event) => read(event, field) === undefined);
  const [was, is] = [deciding(origin), deciding(rule)];
  return new Map(
    tests.flatMap((test) => {
      const first = testsOf(origin).find(({ name }) => name === test.name) as RuleTest;
      const lacking = is.filter((use) => lacks(test, use));
      // A test may be about a missing field, so only one more than it lacked at first counts.
      const names = (uses: Use[]) => new Set(uses.map(({ field }) => nameOf(field)));
      const lackedAtFirst = names(was.filter((use) => lacks(first, use)));
      const added = [...names(lacking)].filter((name) => !lackedAtFirst.has(name));
      return names(lacking).size > lackedAtFirst.size ? [[test.name, added[0] as string] as const] : [];
    }),
  );
}
