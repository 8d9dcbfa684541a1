import { DEFAULT_RULE_LIMITS } from "@weir/rule-schema";
import { compileRegex } from "./regex.ts";

/** A pattern that validation has not seen is held to the default limit, and matches nothing if it is invalid. */
export function matchesPattern(text: unknown, pattern: unknown): boolean {
  if (typeof text !== "string" || typeof pattern !== "string") return false;
  const test = compileRegex(pattern, DEFAULT_RULE_LIMITS.regexSize);
  return typeof test === "function" && test(text);
}
