/** Reads the steps of a document that may be faulty. */
import type { Path } from "./diagnostic.ts";
import { isObject, itemsOf, type JsonObject } from "./json.ts";
import { CEILINGS } from "./limits.ts";

export interface PlacedStep {
  step: JsonObject;
  path: Path;
}

/** The property that holds a step's members, if it is a group or an anyOrder. */
export function membersKey(step: JsonObject): "group" | "anyOrder" | undefined {
  if (step.group !== undefined) return "group";
  return step.anyOrder === undefined ? undefined : "anyOrder";
}

export function nameOf(step: unknown): string | undefined {
  return isObject(step) && typeof step.name === "string" ? step.name : undefined;
}

export const isNegation = (step: JsonObject): boolean =>
  step.contiguity === "notNext" || step.contiguity === "notFollowedBy";

export const isOptional = (step: JsonObject): boolean =>
  step.optional === true || (isObject(step.times) && step.times.min === 0);

// Each level adds a key and an index to a path, and an anyOrder may lie below the deepest group.
const LONGEST_PATH = 2 * CEILINGS.groupDepth + 4;

/** Every step in the order written, each group before its members. Safe on a document past its limits. */
export function allSteps(document: unknown): PlacedStep[] {
  const found: PlacedStep[] = [];
  const open = new Set<unknown>();
  const visit = (steps: unknown, parent: Path): void => {
    if (parent.length > LONGEST_PATH || open.has(steps)) return;
    open.add(steps);
    itemsOf(steps).forEach((step, index) => {
      if (!isObject(step) || found.length >= CEILINGS.steps) return;
      const path = [...parent, index];
      found.push({ step, path });
      const key = membersKey(step);
      if (key) visit(step[key], [...path, key]);
    });
    open.delete(steps);
  };
  if (isObject(document)) visit(document.pattern, ["pattern"]);
  return found;
}

/** The names of a rule's steps, in the order written. */
export function stepNames(document: unknown): string[] {
  return namesOf(allSteps(document));
}

export function namesOf(steps: readonly PlacedStep[]): string[] {
  return steps.map(({ step }) => nameOf(step)).filter((name) => name !== undefined);
}
