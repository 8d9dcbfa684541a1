import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

/**
 * Returns whether a test must be skipped for want of `what`. CI may skip nothing, so there it throws,
 * unless the pipeline says with WEIR_OPTIONAL_SERVICES that it has only Node.
 */
export function requireOrSkip(what, available) {
  if (available) return false;
  if (process.env.CI === "true" && !process.env.WEIR_OPTIONAL_SERVICES) {
    throw new Error(`CI needs ${what}, which is not available.`);
  }
  console.warn(`Skipping the tests that need ${what}.`);
  return true;
}

/** A file of the data sets that stand beside the repository, and whether its tests must be skipped. */
export function sharedFile(name) {
  const path = fileURLToPath(new URL(`../../../shared/${name}`, import.meta.url));
  const optional = Boolean(process.env.WEIR_OPTIONAL_DATA) && !existsSync(path);
  return { path, skip: optional || requireOrSkip(`../shared/${name}`, existsSync(path)) };
}
