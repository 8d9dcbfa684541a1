/** NaN unless the value is a valid `Date`. Calls no method that an event could have replaced. */
export function timeOfDate(value: unknown): number {
  if (!(value instanceof Date)) return Number.NaN;
  try {
    return Date.prototype.getTime.call(value);
  } catch {
    // A careless deep copy gives an object that has only the prototype of a date.
    return Number.NaN;
  }
}
