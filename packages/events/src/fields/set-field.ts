import type { PathPart } from "@weir/conditions";

/** Plain assignment would hand `__proto__` to its setter. */
export function setOwn(target: object, name: PathPart, value: unknown): void {
  if (name !== "__proto__") (target as Record<PathPart, unknown>)[name] = value;
  else Object.defineProperty(target, name, { value, enumerable: true, writable: true, configurable: true });
}

/** Makes the objects on the way. A plain value that stands in the way stays. */
export function setPath(event: object, path: readonly PathPart[], value: unknown): void {
  let target = event;
  const last = path.length - 1;
  for (let depth = 0; depth < last; depth++) {
    const part = path[depth] as PathPart;
    if (!Object.hasOwn(target, part)) setOwn(target, part, typeof path[depth + 1] === "number" ? [] : {});
    const inner = (target as Record<PathPart, unknown>)[part];
    if (typeof inner !== "object" || inner === null) return;
    target = inner;
  }
  setOwn(target, path[last] as PathPart, value);
}
