import type { Evaluator } from "../scope.ts";
import { type ArithmeticOperator, calculate } from "../values/arithmetic.ts";
import { decimalProduct, decimalSum } from "../values/decimal.ts";
import { finiteOrNull } from "../values/number.ts";

/** Such a result needs no decimal correction. Adding 0 to it turns -0 into 0. */
const { isSafeInteger } = Number;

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
        return isSafeInteger(a + b) ? a + b + 0 : finiteOrNull(decimalSum(a, b));
      case 1:
        return isSafeInteger(a - b) ? a - b + 0 : finiteOrNull(decimalSum(a, -b));
      case 2:
        return isSafeInteger(a * b) ? a * b + 0 : finiteOrNull(decimalProduct(a, b));
      case 3:
        return finiteOrNull(a / b);
      default:
        return finiteOrNull(a % b);
    }
  };
}
