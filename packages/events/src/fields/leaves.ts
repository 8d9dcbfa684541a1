const DEEPEST = 4;
const MOST = 1000;

/** An event's fields by dotted name, for suggestions. Stops early in a large or deep event. */
export function leavesOf(
  event: object,
  prefix = "",
  depth = 1,
  found: [string, unknown][] = [],
): [string, unknown][] {
  for (const [name, value] of Object.entries(event)) {
    if (found.length >= MOST) break;
    const nested = typeof value === "object" && value !== null && !Array.isArray(value) && depth < DEEPEST;
    if (nested) leavesOf(value, `${prefix}${name}.`, depth + 1, found);
    else found.push([prefix + name, value]);
  }
  return found;
}
