import type { SingleStep, Step } from "@weir/rule-schema";

/** The properties that any kind of step may have, so that a walk need not tell the kinds apart. */
export type AnyStep = Partial<SingleStep> & { group?: Step[]; anyOrder?: Step[] };

export interface PlacedStep {
  step: AnyStep;
  /** Its JSON pointer in the rule. */
  path: string;
  /** The group or `anyOrder` that holds it. */
  parent?: PlacedStep;
  /** Its position in its own array. */
  index: number;
  /** Nothing follows it in its own array. */
  isLast: boolean;
}

export interface NamedStep extends PlacedStep {
  name: string;
}

/** Every step of a valid pattern in written order, each group before its members. */
export function placedSteps(steps: readonly Step[], path = "/pattern", parent?: PlacedStep): PlacedStep[] {
  return (steps as readonly AnyStep[]).flatMap((step, index) => {
    const placed = { step, path: `${path}/${index}`, parent, index, isLast: index === steps.length - 1 };
    const members = step.group ?? step.anyOrder ?? [];
    return [placed, ...placedSteps(members, `${placed.path}/${step.group ? "group" : "anyOrder"}`, placed)];
  });
}

export function namedSteps(steps: readonly Step[]): NamedStep[] {
  return placedSteps(steps).flatMap((placed) =>
    placed.step.name === undefined ? [] : [{ ...placed, name: placed.step.name }],
  );
}

export function isNot({ contiguity }: AnyStep): boolean {
  return contiguity === "notNext" || contiguity === "notFollowedBy";
}

/** How often a step repeats once it is not skipped. */
export function repeats({ times }: AnyStep): { min: number; max: number } {
  if (typeof times === "object") return { min: Math.max(1, times.min ?? 1), max: times.max ?? Infinity };
  return { min: times ?? 1, max: times ?? 1 };
}

export function isOptional({ optional, times }: AnyStep): boolean {
  return optional === true || (typeof times === "object" && times.min === 0);
}

/** A step and the groups around it, from the inside out. */
export function withParents(placed: PlacedStep): PlacedStep[] {
  return placed.parent ? [placed, ...withParents(placed.parent)] : [placed];
}

export function isInside(placed: PlacedStep, outer: PlacedStep): boolean {
  return placed.path.startsWith(`${outer.path}/`);
}
