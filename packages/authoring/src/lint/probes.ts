import { children, compileCondition, type Expression, type Scalar, toNumber } from "@weir/conditions";

/** A test of one subject, such as a field or an aggregate, against literals. */
export interface Probe {
  subject: Expression;
  /** The same test, of the field `value`. */
  test: Expression;
  literals: Scalar[];
}

const VALUE: Expression = { kind: "field", path: ["value"] };
const MOST_LITERALS = 500;
const ORDERINGS = new Set(["<", "<=", ">", ">="]);
const CONSTANT_KINDS = new Set(["literal", "list", "compare", "arithmetic", "negate", "not", "and", "or"]);

function compile(test: Expression): (value?: unknown) => boolean {
  const evaluate = compileCondition(test, { functions: {} });
  return (value) => evaluate({ event: { value }, time: 0, taken: null });
}

function isConstant(expression: Expression): boolean {
  return CONSTANT_KINDS.has(expression.kind) && children(expression).every(isConstant);
}

/** The truth of a test that no event can change. */
export function constantTruth(test: Expression): boolean | undefined {
  if (isConstant(test)) return compile(test)();
  const strict = test.kind === "compare" && (test.operator === "<" || test.operator === ">");
  return strict && JSON.stringify(test.left) === JSON.stringify(test.right) ? false : undefined;
}

export function probeOf(test: Expression): Probe | undefined {
  if (test.kind === "field" || test.kind === "taken") return { subject: test, test: VALUE, literals: [] };
  if (test.kind === "call" && test.name === "exists" && test.args[0]) {
    return { subject: test.args[0], test: { ...test, args: [VALUE] }, literals: [] };
  }
  if (test.kind !== "compare") return undefined;

  if (test.operator === "in") {
    const literals = test.right.kind === "list" ? test.right.items.map(literalOf) : [undefined];
    if (!literals.every((literal) => literal !== undefined)) return undefined;
    return { subject: test.left, test: { ...test, left: VALUE }, literals };
  }
  const right = literalOf(test.right);
  const literal = right === undefined ? literalOf(test.left) : right;
  // The order of texts has no neat classes, since those that spell numbers sort apart.
  const ordersNumber = ORDERINGS.has(test.operator) && typeof literal !== "string";
  if (literal === undefined || !(test.operator === "==" || ordersNumber)) return undefined;
  return right === undefined
    ? { subject: test.right, test: { ...test, right: VALUE }, literals: [literal] }
    : { subject: test.left, test: { ...test, left: VALUE }, literals: [literal] };
}

export function literalOf(expression: Expression): Scalar | undefined {
  const negated = expression.kind === "negate" ? literalOf(expression.operand) : undefined;
  if (typeof negated === "number") return -negated;
  return expression.kind === "literal" ? expression.value : undefined;
}

/** Every combination of truths that the probes of one subject can have together; none if that cannot be told. */
export function outcomesOf(probes: readonly Probe[]): boolean[][] {
  const [first] = probes;
  const literals = probes.flatMap((probe) => probe.literals);
  if (!first) return [];
  // The usual case needs no trial: one test, of a subject that may hold anything, against texts or numbers.
  const isFree = possibleFor(first.subject) === undefined;
  const isPlain = literals.every((literal) => typeof literal === "string" || typeof literal === "number");
  const isEmptyList = first.test.kind === "compare" && literals.length === 0;
  if (probes.length === 1 && isFree && isPlain && !isEmptyList) return [[true], [false]];

  const numbers = literals.flatMap((literal) => toNumber(literal) ?? []);
  // Beyond this, numbers and the texts that spell them stop having the same neighbours.
  if (literals.length > MOST_LITERALS || numbers.some((number) => Math.abs(number) >= 2 ** 52)) return [];

  const tests = probes.map((probe) => compile(probe.test));
  const outcomes = new Map<string, boolean[]>();
  const possible = possibleFor(first.subject);
  for (const value of representatives(probes, literals, numbers)) {
    if (possible && !possible(value)) continue;
    const outcome = tests.map((test) => test(value));
    outcomes.set(
      outcome.reduce((key, truth) => key + (truth ? "t" : "f"), ""),
      outcome,
    );
    if (outcomes.size === 2 ** tests.length) break;
  }
  return [...outcomes.values()];
}

function representatives(
  probes: readonly Probe[],
  literals: readonly Scalar[],
  numbers: readonly number[],
): unknown[] {
  const points = [...new Set([0, ...numbers])].sort((a, b) => a - b);
  const between = points.map((point, at) => (point + (points[at + 1] ?? point + 2)) / 2);
  const allNumbers = [(points[0] ?? 0) - 1, ...points, ...between];
  if (probes.every(({ subject }) => isCount(subject))) return allNumbers;

  // A text that spells a number equals that number, but not another spelling of it.
  const texts = new Set(literals.filter((literal) => typeof literal === "string"));
  const unlisted = (spell: (padding: string) => string) => {
    let padding = "0";
    while (texts.has(spell(padding))) padding += "0";
    return spell(padding);
  };
  // Against numbers alone such a text acts as its number, and against words alone as any other text.
  const isOneKind = literals.every(
    (literal) => typeof literal === (numbers.length > 0 ? "number" : "string"),
  );
  const needsSpellings = !isOneKind || probes.some(({ test }) => test.kind !== "compare");
  const spelled = (needsSpellings ? allNumbers : []).map((number) =>
    unlisted((padding) => number.toExponential().replace(/e[+-]/, `$&${padding}`)),
  );
  return [
    null,
    true,
    false,
    {},
    Number.NaN,
    unlisted((padding) => `#${padding}`),
    ...texts,
    ...allNumbers,
    ...spelled,
  ];
}

function functionOf(subject: Expression): string {
  return subject.kind === "aggregate" || (subject.kind === "call" && !subject.host) ? subject.name : "";
}

/** A count over a list in the event is a call, which gives null where the list is missing. */
function isCount(subject: Expression): boolean {
  return subject.kind === "aggregate" && (subject.name === "count" || subject.name === "countDistinct");
}

/** Leaves out the values that a built-in function cannot give. */
function possibleFor(subject: Expression): ((value: unknown) => boolean) | undefined {
  const name = functionOf(subject);
  const isSize = (value: unknown) => typeof value === "number" && value >= 0;
  if (isCount(subject)) return isSize;
  if (name === "len") return (value) => value === null || isSize(value);
  if (name === "lower") return (value) => typeof value !== "string" || value === value.toLowerCase();
  if (name === "upper")
    return (value) =>
      typeof value !== "string" || value === value.toUpperCase() || toNumber(value) !== undefined;
  return undefined;
}
