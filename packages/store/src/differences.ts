import { isObject, pointer } from "@weir/rule-schema";

export interface Difference {
  /** A JSON pointer into the newer document, or into the older one for what was taken out. */
  path: string;
  /** Absent for what was added. */
  before?: unknown;
  /** Absent for what was taken out. */
  after?: unknown;
}

/** An invalid row can nest without limit. Below this depth, values are compared whole. */
const MAX_DEPTH = 100;

type Path = (string | number)[];

/** The smallest parts of two JSON values that differ. The order of an object's properties does not count. */
export function differences(before: unknown, after: unknown, path: Path = []): Difference[] {
  if (before === after) return [];
  if (path.length === MAX_DEPTH) {
    if (JSON.stringify(before) === JSON.stringify(after)) return [];
  } else if (Array.isArray(before) && Array.isArray(after)) {
    return betweenArrays(before, after, path);
  } else if (isObject(before) && isObject(after)) {
    const own = (record: object, name: string) => Object.getOwnPropertyDescriptor(record, name)?.value;
    const names = new Set([...Object.keys(before), ...Object.keys(after)]);
    return [...names].flatMap((name) => differences(own(before, name), own(after, name), [...path, name]));
  }
  return [
    {
      path: pointer(...path),
      ...(before !== undefined && { before }),
      ...(after !== undefined && { after }),
    },
  ];
}

/** Equal ends are set aside first, so that a step put in the middle is one difference. */
function betweenArrays(before: unknown[], after: unknown[], path: Path): Difference[] {
  const shorter = before.length === after.length ? 0 : Math.min(before.length, after.length);
  let tail = 0;
  while (tail < shorter && JSON.stringify(before.at(-1 - tail)) === JSON.stringify(after.at(-1 - tail)))
    tail++;
  const older = before.slice(0, before.length - tail);
  const newer = after.slice(0, after.length - tail);
  return (older.length > newer.length ? older : newer).flatMap((_, index) =>
    differences(older[index], newer[index], [...path, index]),
  );
}
