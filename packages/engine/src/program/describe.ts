import { printExpression } from "@weir/conditions";
import { formatDuration, type PatternTree, readPatternTree, type StepNode, stepsOf } from "@weir/rule-schema";
import { untilSlot, whereSlot } from "./conditions.ts";
import { compileRule, type Program, type ProgramOptions } from "./program.ts";
import { boundsOf, findRoutes, type Route, type Stage } from "./routes.ts";

export interface AutomatonDescription {
  /** A `waiting` state is reached when its `step` has taken an event. */
  states: { id: number; kind: "start" | "waiting" | "match"; step?: string }[];
  transitions: { from: number; to: number; step?: string; label: string }[];
}

/** The automaton that the engine runs for a rule, for drawing. Throws `InvalidRulesError`. */
export function describeAutomaton(document: unknown, options: ProgramOptions = {}): AutomatonDescription {
  const program = compileRule(document, options);
  const tree = readPatternTree(program.document);
  const routes = findRoutes(tree);
  const stages = [...routes.after.keys()];
  const idOf = (stage: Stage | null): number => 1 + (stage ? stages.indexOf(stage) : stages.length);
  const transitions = (source: Stage | null, list: readonly Route[]): AutomatonDescription["transitions"] =>
    list.map((route) => ({
      from: source ? idOf(source) : 0,
      to: idOf(route.target),
      ...(route.target && { step: namesOf(route.target) }),
      label: labelOf(route, source, tree, program),
    }));
  return {
    states: [
      { id: 0, kind: "start" },
      ...stages.map((stage) => ({ id: idOf(stage), kind: "waiting" as const, step: namesOf(stage) })),
      { id: idOf(null), kind: "match" },
    ],
    transitions: [
      ...transitions(null, routes.start),
      ...[...routes.after].flatMap(([stage, list]) => transitions(stage, list)),
    ],
  };
}

const namesOf = (stage: Stage): string =>
  stepsOf(stage)
    .map(({ name }) => name)
    .join(" | ");

function labelOf(route: Route, source: Stage | null, tree: PatternTree, { conditions }: Program): string {
  const textAt = (slot: number): string => {
    const condition = conditions[slot]?.whole;
    return condition ? printExpression(condition) : "any event";
  };
  const whereOf = (step: StepNode): string => textAt(whereSlot(step));
  const { target, repeats } = route;
  const least = source ? boundsOf(source).min : 1;
  const most = repeats ? boundsOf(repeats).max : Infinity;
  const parts: string[] = [];
  if (target) parts.push(`${source ? `${route.join} ` : ""}${stepsOf(target).map(whereOf).join(" | ")}`);
  if (least > 1 && repeats !== source) parts.push(`after ${least} times`);
  if (repeats?.kind === "group") parts.push(`next round, at least ${repeats.min}`);
  if (most < Infinity) parts.push(`up to ${most} times`);
  for (const step of route.notNext) parts.push(`notNext ${whereOf(step)}`);
  for (const step of route.forbidden) parts.push(`notFollowedBy ${whereOf(step)}`);
  for (const { loop } of route.untils) parts.push(`until ${textAt(untilSlot(tree, loop))}`);
  if (source && route.limit < Infinity) parts.push(`within ${formatDuration(route.limit)}`);
  if (route.yieldsTo.length > 0) parts.push("unless the greedy loop takes more");
  return parts.join(", ");
}
