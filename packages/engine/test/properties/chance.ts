import fc from "fast-check";

/** Picks by weight from `[weight, choice]` pairs, where a choice is an arbitrary or a constant. */
export function weighted(...pairs) {
  const asArbitrary = (choice) => (choice instanceof fc.Arbitrary ? choice : fc.constant(choice));
  return fc.oneof(...pairs.map(([weight, choice]) => ({ weight, arbitrary: asArbitrary(choice) })));
}

export const sometimes = (percent, choice) => weighted([100 - percent, undefined], [percent, choice]);
export const between = (min, max) => fc.integer({ min, max });
export const listOf = (item, minLength, maxLength) => fc.array(item, { minLength, maxLength, size: "max" });

/** A template whose holes are arbitraries. */
export const text = (parts, ...holes) => fc.tuple(...holes).map((values) => String.raw(parts, ...values));
