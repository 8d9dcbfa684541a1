type Area = "localStorage" | "sessionStorage";

/** A browser may refuse its storage or find it full, and neither may break the page. */
export function readStored<Value>(area: Area, key: string): Value | undefined {
  try {
    return JSON.parse(window[area].getItem(`weir.${key}`) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

/** `undefined` removes the entry. Says whether it worked. */
export function writeStored(area: Area, key: string, value: unknown): boolean {
  try {
    if (value === undefined) window[area].removeItem(`weir.${key}`);
    else window[area].setItem(`weir.${key}`, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

/** What follows `prefix` in each key that starts with it. */
export function storedNames(area: Area, prefix: string): string[] {
  const start = `weir.${prefix}`;
  try {
    return Object.keys(window[area]).flatMap((key) => (key.startsWith(start) ? key.slice(start.length) : []));
  } catch {
    return [];
  }
}
