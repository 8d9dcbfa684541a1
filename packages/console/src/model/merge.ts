import { isObject } from "@weir/rule-schema";
import { isSame, type Path, valueAt } from "./paths.ts";

/** Joins two edits of `base`. Where both changed one place in different ways, that place is among the `clashes`. */
export function mergeEdits(
  base: unknown,
  mine: unknown,
  theirs: unknown,
): { merged: unknown; clashes: Path[] } {
  const clashes: Path[] = [];

  function merge(path: Path): unknown {
    const sides = [base, mine, theirs].map((root) => valueAt(root, path));
    const [old, my, their] = sides;
    if (isSame(old, their) || isSame(my, their)) return my;
    if (isSame(old, my)) return their;
    if (sides.every(isObject)) {
      const names = Object.keys({ ...(my as object), ...(their as object) });
      const entries = names.map((name) => [name, merge([...path, name])]);
      return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
    }
    // Steps go by their names. Once those have moved, or in any other list, a place no longer means the same.
    const names = sides.map((side) =>
      Array.isArray(side) ? side.map((item) => valueAt(item, ["name"])) : [],
    );
    if (names[0]?.length && !names[0].includes(undefined) && names.every((list) => isSame(list, names[0]))) {
      return names[0].map((_, at) => merge([...path, at]));
    }
    clashes.push(path);
    return my;
  }

  return { merged: merge([]), clashes };
}
