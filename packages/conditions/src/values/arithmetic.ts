import { decimalProduct, decimalSum } from "./decimal.ts";
import { finiteOrNull, fromBigInt, isExact, toBigInt, toNumber } from "./number.ts";

export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%";

const ON_NUMBERS: Record<ArithmeticOperator, (x: number, y: number) => number> = {
  "+": decimalSum,
  "-": (x, y) => decimalSum(x, -y),
  "*": decimalProduct,
  "/": (x, y) => x / y,
  "%": (x, y) => x % y,
};

/** Undefined where the result is no integer. */
const ON_INTEGERS: Record<ArithmeticOperator, (x: bigint, y: bigint) => bigint | undefined> = {
  "+": (x, y) => x + y,
  "-": (x, y) => x - y,
  "*": (x, y) => x * y,
  "/": (x, y) => (y !== 0n && x % y === 0n ? x / y : undefined),
  "%": (x, y) => (y === 0n ? undefined : x % y),
};

/** Null unless both sides are numbers and the result is finite. Exact on integers that came as digits. */
export function calculate(operator: ArithmeticOperator, a: unknown, b: unknown): number | string | null {
  const x = toNumber(a);
  const y = toNumber(b);
  if (x === undefined || y === undefined) return null;
  if ((typeof a !== "number" && !isExact(x)) || (typeof b !== "number" && !isExact(y))) {
    const left = toBigInt(a, x);
    const right = toBigInt(b, y);
    const exact = left === undefined || right === undefined ? undefined : ON_INTEGERS[operator](left, right);
    if (exact !== undefined) return fromBigInt(exact);
  }
  return finiteOrNull(ON_NUMBERS[operator](x, y));
}
