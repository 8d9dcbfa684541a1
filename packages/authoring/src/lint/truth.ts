/**
 * Proves that a condition can never have some truth value.
 *
 * Tests of one subject against literals are tried together, by the real evaluator, on one value from each class
 * that those literals tell apart. Any other test is an unknown that may be true or false. Subjects and unknowns are
 * taken as independent, which only adds possibilities, so a proof holds for every event. The search is
 * exponential in the worst case, and gives up at a budget.
 */
import type { Expression } from "@weir/conditions";
import { constantTruth, outcomesOf, type Probe, probeOf } from "./probes.ts";

const BUDGET = 50_000;

/** Each outcome gives the truth of all the tests of one subject or unknown. */
interface Variable {
  probes: Probe[];
  outcomes: boolean[][];
  chosen?: boolean[];
}

type Formula =
  | boolean
  | { variable: Variable; test: number }
  | { not: Formula }
  /** `decisive` is the value that settles it: true for `or`, false for `and`. */
  | { decisive: boolean; operands: Formula[] };

/** A quick look. A condition whose tests are each free, and of a field of their own, has no constant part. */
export function isPlainlyVariable(condition: Expression, fields = new Set<string>()): boolean {
  if (condition.kind === "not") return isPlainlyVariable(condition.operand, fields);
  if (condition.kind === "and" || condition.kind === "or") {
    return (
      condition.operands.length > 0 &&
      condition.operands.every((operand) => isPlainlyVariable(operand, fields))
    );
  }
  const field = freelyTestedField(condition);
  return field !== undefined && fields.size < fields.add(field.join(".")).size;
}

/** The path of a field that can both pass and fail this test. */
function freelyTestedField(test: Expression): readonly unknown[] | undefined {
  if (test.kind === "call" && test.name === "exists") {
    return test.args[0]?.kind === "field" ? test.args[0].path : undefined;
  }
  if (test.kind !== "compare" || test.left.kind !== "field") return undefined;
  const { left, operator, right } = test;
  if (right.kind === "taken" || right.kind === "aggregate") return left.path;
  if (right.kind !== "literal") return undefined;
  const isPlain = typeof right.value === "string" || typeof right.value === "number";
  return isPlain || operator === "==" ? left.path : undefined;
}

/** False only when no event and no earlier events make `condition` give `wanted`. */
export function canBe(wanted: boolean, condition: Expression): boolean {
  return isPlainlyVariable(condition) || solverFor(condition)(wanted);
}

/** The value that `condition` has whatever the event, if that can be proved. */
export function provenValue(condition: Expression): boolean | undefined {
  if (isPlainlyVariable(condition)) return undefined;
  const canGive = solverFor(condition);
  if (!canGive(true)) return false;
  return canGive(false) ? undefined : true;
}

function solverFor(condition: Expression): (wanted: boolean) => boolean {
  const byKey = new Map<string, Variable>();
  const formula = toFormula(condition, byKey);
  const variables = [...byKey.values()];
  for (const variable of variables) {
    if (variable.probes.length > 0) variable.outcomes = outcomesOf(variable.probes);
  }
  // Contradictions lie among tests of one subject, so those go first.
  variables.sort((a, b) => b.probes.length - a.probes.length);

  let steps = 0;
  function evaluate(part: Formula): boolean | undefined {
    steps++;
    if (typeof part === "boolean") return part;
    if ("variable" in part) return part.variable.chosen?.[part.test];
    if ("not" in part) {
      const inner = evaluate(part.not);
      return inner === undefined ? undefined : !inner;
    }
    let open = false;
    for (const operand of part.operands) {
      const value = evaluate(operand);
      if (value === part.decisive) return value;
      open ||= value === undefined;
    }
    return open ? undefined : !part.decisive;
  }
  function search(wanted: boolean, depth: number): boolean {
    const value = evaluate(formula);
    const variable = variables[depth];
    if (value !== undefined) return value === wanted;
    if (!variable || steps > BUDGET) return true;
    const found = variable.outcomes.some((outcome) => {
      variable.chosen = outcome;
      return search(wanted, depth + 1);
    });
    variable.chosen = undefined;
    return found || variable.outcomes.length === 0;
  }
  return (wanted) => {
    steps = 0;
    return search(wanted, 0);
  };
}

function toFormula(condition: Expression, variables: Map<string, Variable>): Formula {
  if (condition.kind === "not") return { not: toFormula(condition.operand, variables) };
  if (condition.kind === "and" || condition.kind === "or") {
    const operands = condition.operands.map((operand) => toFormula(operand, variables));
    return { decisive: condition.kind === "or", operands };
  }
  const constant = constantTruth(condition);
  if (constant !== undefined) return constant;

  const probe = probeOf(condition);
  const key = probe ? JSON.stringify(probe.subject) : `?${JSON.stringify(condition)}`;
  const variable = variables.get(key) ?? { probes: [], outcomes: [[true], [false]] };
  variables.set(key, variable);
  return { variable, test: probe ? variable.probes.push(probe) - 1 : 0 };
}
