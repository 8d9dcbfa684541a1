import { type Expression, type Failure, printExpression } from "@weir/conditions";

/**
 * The part of a condition that picks a kind of event, such as `action == transfer`. A stream mixes many kinds, so
 * it is no news that a step for transfers refused a login. It is news only if no event of that kind ever came.
 */
export class KindTest {
  /** Some event passed the test. */
  wasMet = false;
  readonly #parts: ReadonlySet<string>;
  readonly #typeField: string | undefined;

  /** `typeField` is given for a step with a `subtype`. */
  constructor(condition: Expression | undefined, typeField?: string) {
    const first = condition?.kind === "and" ? condition.operands[0] : condition;
    const parts = first?.kind === "or" ? first.operands : first ? [first] : [];
    const picksKind = typeField === undefined && parts.every(comparesWithText);
    this.#parts = new Set(picksKind ? parts.map(printExpression) : []);
    this.#typeField = typeField;
  }

  /** The failures that say that the event is of another kind. */
  among(failures: readonly Failure[]): Failure[] {
    return failures.filter(({ condition, values }) => {
      const [read] = Object.keys(values);
      return this.#typeField === undefined
        ? this.#parts.has(condition)
        : read === this.#typeField || read === `field(${JSON.stringify(this.#typeField)})`;
    });
  }
}

function comparesWithText(test: Expression): boolean {
  if (test.kind !== "compare" || (test.operator !== "==" && test.operator !== "in")) return false;
  const values = test.right.kind === "list" ? test.right.items : [test.right];
  return values.every((value) => value.kind === "literal" && typeof value.value === "string");
}
