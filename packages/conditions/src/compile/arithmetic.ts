import type { Evaluator } from "../scope.ts";
import { type ArithmeticOperator, calculate } from "../values/arithmetic.ts";
import { finiteOrNull } from "../values/number.ts";

export function compileArithmetic<Taken>(
  operator: ArithmeticOperator,
  left: Evaluator<Taken>,
  right: Evaluator<Taken>,
): Evaluator<Taken> {
  // A small integer makes the switch a jump; a function for each operator would be a call that cannot be inlined.
  const code = "+-*/%".indexOf(operator);
  return (scope) => {
    const a = left(scope);
    const b = right(scope);
    if (typeof a !== "number" || typeof b !== "number") return calculate(operator, a, b);
    switch (code) {
      case 0:
        return finiteOrNull(a + b);
      case 1:
        return finiteOrNull(a - b);
      case 2:
        return finiteOrNull(a * b);
      case 3:
        return finiteOrNull(a / b);
      default:
        return finiteOrNull(a % b);
    }
  };
}
