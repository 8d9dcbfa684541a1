import type { Expression } from "@weir/conditions";
import { didYouMean, isObject, pointer } from "@weir/rule-schema";
import { allOf, anyOf, isTooLarge, not, refuseSize, TRUE } from "../expressions.ts";
import { DEEPEST_SOURCE, type Findings, type SourceObject, shown } from "../findings.ts";
import { readFact, readValue } from "./operands.ts";
import { DECORATORS, OPERATORS, type Operator, Unconvertible } from "./operators.ts";

/** In the order in which the engine looks for them. */
const KINDS = ["condition", "any", "all", "not", "fact"];
const MOST_DECORATORS = 16;

/** Converts the conditions of one rule. `shared` holds those that `engine.setCondition` would register. */
export class ConditionConverter {
  private readonly findings: Findings;
  private readonly shared: SourceObject;
  private readonly converted = new Map<string, Expression | undefined>();
  private readonly underway = new Set<string>();

  constructor(findings: Findings, shared: SourceObject) {
    this.findings = findings;
    this.shared = shared;
  }

  convert(condition: unknown, path: string, depth = 0): Expression | undefined {
    const { findings } = this;
    if (depth > DEEPEST_SOURCE) return findings.tooDeep(path);
    const [kind, ...ignored] = isObject(condition)
      ? KINDS.filter((key) => Object.hasOwn(condition, key))
      : [];
    if (!isObject(condition) || kind === undefined || (kind === "fact" && depth === 0)) {
      const wanted =
        depth === 0 ? '"all", "any", "not" or "condition"' : '"all", "any", "not", "condition" or "fact"';
      return findings.invalid(path, `This must be an object with ${wanted}.`);
    }
    if (ignored.length > 0) {
      return findings.invalid(
        path,
        `A condition has both "${kind}" and "${ignored[0]}", and the engine reads only one.`,
        'Join them in an "all".',
      );
    }
    const at = `${path}/${kind}`;
    const inner = condition[kind];
    if (kind === "fact") return this.test(condition, path);
    if (kind === "condition") return this.reference(inner, at, depth);
    if (kind === "not") {
      const test = this.convert(inner, at, depth + 1);
      return test && not(test);
    }
    if (!Array.isArray(inner)) return findings.invalid(at, `"${kind}" must be a list.`);
    if (inner.length === 0)
      return findings.differs(at, `An empty "${kind}" is always true, here as in json-rules-engine.`) ?? TRUE;
    const tests = inner.map((each, index) => this.convert(each, `${at}/${index}`, depth + 1));
    if (!tests.every((test) => test !== undefined)) return undefined;
    return kind === "all" ? allOf(tests) : anyOf(tests);
  }

  private reference(name: unknown, path: string, depth: number): Expression | undefined {
    const { findings } = this;
    if (typeof name !== "string" || !Object.hasOwn(this.shared, name)) {
      const fix = 'Add it to the file: { "conditions": { NAME: … }, "rules": [ … ] }.';
      return findings.unsupported(path, `The shared condition ${shown(name)} is registered in code.`, fix);
    }
    if (this.underway.has(name))
      return findings.invalid(path, `The shared condition ${shown(name)} refers to itself.`);
    if (!this.converted.has(name)) {
      const at = pointer("conditions", name);
      this.underway.add(name);
      const test = this.convert(this.shared[name], at, depth + 1);
      this.underway.delete(name);
      this.converted.set(name, test && isTooLarge(test) ? refuseSize(findings, at) : test);
    }
    return this.converted.get(name);
  }

  private test(condition: SourceObject, path: string): Expression | undefined {
    const { findings } = this;
    const at = `${path}/operator`;
    const operator = this.operator(condition.operator, at);
    const fact = readFact(condition, path, findings);
    const value =
      condition.value === undefined
        ? findings.invalid(path, 'A test needs a "value".')
        : readValue(condition.value, `${path}/value`, findings);
    if (operator === undefined || fact === undefined || value === undefined) return undefined;
    try {
      const test = operator(fact, value);
      if (test.kind === "literal")
        findings.differs(path, `This test is always ${test.value}, here as in json-rules-engine.`);
      return test;
    } catch (error) {
      if (!(error instanceof Unconvertible)) throw error;
      return findings.unsupported(
        at,
        `This use of ${shown(condition.operator)} cannot be converted. ${error.message}`,
      );
    }
  }

  private operator(name: unknown, path: string): Operator | undefined {
    if (typeof name !== "string") return this.findings.invalid(path, 'A test needs an "operator".');
    const decorators = name.split(":");
    if (decorators.length > MOST_DECORATORS)
      return this.findings.unsupported(path, "This operator has too many decorators.");
    const lookUp = <Value>(
      known: ReadonlyMap<string, Value>,
      part: string,
      what: string,
    ): Value | undefined =>
      known.get(part) ??
      this.findings.unsupported(
        path,
        `The ${what} ${shown(part)} is not built into json-rules-engine.`,
        didYouMean(part, known.keys()) ??
          "Write the test with built-in operators, or as a function of your own in the converted rule.",
      );
    const innermost = lookUp(OPERATORS, decorators.pop() as string, "operator");
    return decorators.reduceRight(
      (next, part) => next && lookUp(DECORATORS, part, "decorator")?.(next),
      innermost,
    );
  }
}
