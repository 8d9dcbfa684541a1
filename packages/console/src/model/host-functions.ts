import type { HostFunctions } from "@weir/conditions";

/** The browser knows the service's own functions by name only: enough to check a rule, not to run it. */
export function absentFunctions(names: readonly string[]): HostFunctions {
  const absent = (name: string) => () => {
    throw new Error(`${name}() is a function of the service, and cannot run in the browser`);
  };
  return Object.fromEntries(names.map((name) => [name, absent(name)]));
}
