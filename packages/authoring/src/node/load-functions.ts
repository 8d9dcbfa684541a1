import { pathToFileURL } from "node:url";
import type { HostFunctions } from "@weir/conditions";
import { stat } from "./find-files.ts";
import { causeOf } from "./read-text.ts";

/** Imports a module of functions for conditions: its named exports, and the members of its default export. */
export async function loadFunctions(modulePath: string): Promise<HostFunctions> {
  if (!stat(modulePath)?.isFile()) throw new Error(`There is no functions module at ${modulePath}.`);
  let exported: Record<string, unknown>;
  try {
    exported = await import(pathToFileURL(modulePath).href);
  } catch (cause) {
    throw new Error(`The functions module ${modulePath} failed to load: ${causeOf(cause)}`, { cause });
  }

  const { default: members, "module.exports": _, ...named } = exported;
  const functions = [...Object.entries(members ?? {}), ...Object.entries(named)].filter(
    (entry): entry is [string, HostFunctions[string]] => typeof entry[1] === "function",
  );
  if (functions.length === 0) {
    throw new Error(
      `The functions module ${modulePath} exports no named function. Write: export function isRisky(country) { … }`,
    );
  }
  return Object.fromEntries(functions);
}
