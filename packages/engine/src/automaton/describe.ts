import { printExpression } from "@weir/conditions";
import { formatDuration } from "@weir/rule-schema";
import { type DefinitionOptions, defineRule } from "../rules/definition.ts";
import type { Stage, Step } from "./pattern.ts";
import { findRoutes, type Route } from "./routes.ts";

export interface AutomatonDescription {
  /** A `waiting` state is reached when its `step` has taken an event. */
  states: { id: number; kind: "start" | "waiting" | "match"; step?: string }[];
  transitions: { from: number; to: number; step?: string; label: string }[];
}

/** The automaton that the engine runs for a rule, for drawing. Throws `InvalidRulesError`. */
export function describeAutomaton(document: unknown, options: DefinitionOptions = {}): AutomatonDescription {
  const routes = findRoutes(defineRule(document, options).pattern);
  const stages = [...routes.after.keys()];
  const idOf = (stage: Stage | null): number => 1 + (stage ? stages.indexOf(stage) : stages.length);
  const transitions = (source: Stage | null, list: readonly Route[]): AutomatonDescription["transitions"] =>
    list.map((route) => ({
      from: source ? idOf(source) : 0,
      to: idOf(route.target),
      ...(route.target && { step: namesOf(route.target.steps) }),
      label: labelOf(route, source),
    }));
  return {
    states: [
      { id: 0, kind: "start" },
      ...stages.map((stage) => ({ id: idOf(stage), kind: "waiting" as const, step: namesOf(stage.steps) })),
      { id: idOf(null), kind: "match" },
    ],
    transitions: [
      ...transitions(null, routes.start),
      ...[...routes.after].flatMap(([stage, list]) => transitions(stage, list)),
    ],
  };
}

const namesOf = (steps: readonly Step[]): string => steps.map((step) => step.name).join(" | ");
const conditionOf = (step: Step): string => (step.where ? printExpression(step.where) : "any event");

function labelOf(route: Route, source: Stage | null): string {
  const { target, repeats } = route;
  const parts: string[] = [];
  if (target) parts.push(`${source ? `${route.join} ` : ""}${target.steps.map(conditionOf).join(" | ")}`);
  if (source && source.min > 1 && repeats !== source) parts.push(`after ${source.min} times`);
  if (repeats?.kind === "group") parts.push(`next round, at least ${repeats.min}`);
  if (repeats && repeats.max < Infinity) parts.push(`up to ${repeats.max} times`);
  for (const step of route.notNext) parts.push(`notNext ${conditionOf(step)}`);
  for (const step of route.forbidden) parts.push(`notFollowedBy ${conditionOf(step)}`);
  for (const { loop } of route.untils) if (loop.until) parts.push(`until ${printExpression(loop.until)}`);
  if (source && route.limit < Infinity) parts.push(`within ${formatDuration(route.limit)}`);
  if (route.yieldsTo.length > 0) parts.push("unless the greedy loop takes more");
  return parts.join(", ");
}
