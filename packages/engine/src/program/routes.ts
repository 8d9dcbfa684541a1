/**
 * Where a partial match can wait next, once a step has taken an event. All that the pattern's nesting
 * says about one wait (its join, time limit, NOT steps, `until`s and counters) is gathered into one
 * route, so that matching never looks at the pattern again. A loop is a counter, not a row of states.
 *
 * Snapshots name a route by its position, so the order in which routes are found must not change.
 */
import { alternativesOf, type PatternNode, type PatternTree, type StepNode } from "@weir/rule-schema";

export type Join = "next" | "followedBy" | "followedByAny";

/** What takes events: one step, or an `anyOrder`, which is a loop that takes one event for each member. */
export type Stage = PatternNode;

export interface Route {
  /** Null for the pattern's end. */
  readonly target: Stage | null;
  readonly join: Join;
  /** The loop whose next repeat or round this is, if any. */
  readonly repeats: PatternNode | null;
  /** The repeated groups that the partial match stays in, and those that it would be in, outermost first. */
  readonly keptGroups: number;
  readonly groups: readonly PatternNode[];
  /** Time allowed since the event taken before, and the property that set it. */
  readonly limit: number;
  readonly limitedBy: "stepWindow" | "gap";
  readonly notNext: readonly StepNode[];
  readonly forbidden: readonly StepNode[];
  /** The loops with an `until` around the target; `entered` once the loop has an event. */
  readonly untils: readonly { loop: PatternNode; entered: boolean }[];
  /** Positions of the sibling routes into greedy loops that this one has left or skipped. */
  readonly yieldsTo: readonly number[];
  /** The members of `anyOf`s that this route goes into, and those that it comes out of. */
  readonly enters: readonly PatternNode[];
  readonly leaves: readonly PatternNode[];
}

export interface Routes {
  readonly start: readonly Route[];
  readonly after: ReadonlyMap<Stage, readonly Route[]>;
}

type Approach = Omit<Route, "target" | "groups">;

const REPEAT_JOINS = {
  relaxed: "followedBy",
  consecutive: "next",
  allowCombinations: "followedByAny",
} as const;

const PLAIN: Approach = {
  join: "followedBy",
  repeats: null,
  keptGroups: 0,
  limit: Infinity,
  limitedBy: "stepWindow",
  notNext: [],
  forbidden: [],
  untils: [],
  yieldsTo: [],
  enters: [],
  leaves: [],
};

/** How many events or rounds a node takes. */
export function boundsOf(node: PatternNode): { min: number; max: number } {
  return node.kind === "anyOrder" ? { min: node.members.length, max: node.members.length } : node;
}

/** A node and all that hold it, outermost first. */
export function lineageOf(node: PatternNode | undefined): PatternNode[] {
  const lineage: PatternNode[] = [];
  for (let at = node; at !== undefined; at = at.parent) lineage.push(at);
  return lineage.reverse();
}

export const isAlternative = (node: PatternNode): boolean => node.parent?.kind === "anyOf";

const isStage = ({ kind, negated, parent }: PatternNode): boolean =>
  kind === "anyOrder" || (kind === "step" && !negated && parent?.kind !== "anyOrder");

export function findRoutes(tree: PatternTree): Routes {
  const start: Route[] = [];
  enterFirstOf(tree.elements, PLAIN, [], start);
  return { start, after: new Map(tree.nodes.filter(isStage).map((it) => [it, routesAfter(it, tree)])) };
}

function routesAfter(stage: Stage, tree: PatternTree): Route[] {
  const routes: Route[] = [];
  let approach = PLAIN;
  let finalWait = Infinity;
  for (let element: PatternNode | undefined = stage; element !== undefined; ) {
    // A member of an `anyOf` stands in the `anyOf`'s place.
    const placed: PatternNode = isAlternative(element) ? (element.parent as PatternNode) : element;
    const around = lineageOf(placed.parent);
    const groups = around.filter(({ max }) => max > 1);
    const following = (placed.parent?.members ?? tree.elements).slice(placed.position + 1);
    const untils = around.filter(({ until }) => until).map((loop) => ({ loop, entered: true }));
    approach = { ...approach, untils, keptGroups: groups.length };

    if (boundsOf(element).max > 1) {
      const again: Approach = {
        ...approach,
        join: REPEAT_JOINS[element.repeat],
        repeats: element,
        keptGroups: groups.length + (element.kind === "group" ? 1 : 0),
        limit: element.gap,
        limitedBy: "gap",
        forbidden: [
          ...approach.forbidden,
          ...(element.kind === "anyOrder" ? [] : guardsOfRepeats(following)),
        ],
      };
      approach = passBy(element, approach, routes.length);
      enter(element, again, groups, routes);
    }
    if (placed !== element) approach = { ...approach, leaves: [...approach.leaves, element] };
    for (const next of following) {
      if (next.negated) {
        const list = next.contiguity === "notNext" ? "notNext" : "forbidden";
        approach = { ...approach, [list]: [...approach[list], next] };
        finalWait = next.within;
        continue;
      }
      const position = routes.length;
      enterEach(next, { ...approach, join: next.contiguity as Join }, groups, routes);
      if (!next.optional) return routes;
      approach = passBy(next, approach, position);
    }
    element = placed.parent;
  }
  routes.push({ ...approach, target: null, groups: [], limit: finalWait });
  return routes;
}

function guardsOfRepeats(following: readonly PatternNode[]): StepNode[] {
  const guards: StepNode[] = [];
  for (const node of following) {
    if (!node.negated) break;
    if (node.contiguity === "notFollowedBy") guards.push(node as StepNode);
  }
  return guards;
}

function passBy(element: PatternNode, approach: Approach, routeInto: number): Approach {
  return element.greedy ? { ...approach, yieldsTo: [...approach.yieldsTo, routeInto] } : approach;
}

/** Goes into a node from outside, or into each member of an `anyOf`. */
function enterEach(node: PatternNode, outside: Approach, groups: Route["groups"], routes: Route[]): void {
  for (const element of alternativesOf(node)) {
    let approach = element === node ? outside : { ...outside, enters: [...outside.enters, element] };
    if (element.within < approach.limit)
      approach = { ...approach, limit: element.within, limitedBy: "stepWindow" };
    enter(element, approach, groups, routes);
  }
}

function enter(element: PatternNode, outside: Approach, groups: Route["groups"], routes: Route[]): void {
  const until = { loop: element, entered: outside.repeats === element };
  const approach = element.until ? { ...outside, untils: [...outside.untils, until] } : outside;
  if (element.kind !== "group") routes.push({ ...approach, target: element, groups });
  else enterFirstOf(element.members, approach, element.max > 1 ? [...groups, element] : groups, routes);
}

/** The enclosing join holds for whichever element comes first once optional ones are skipped. */
function enterFirstOf(
  elements: readonly PatternNode[],
  outside: Approach,
  groups: Route["groups"],
  routes: Route[],
): void {
  let approach = outside;
  // Validation keeps a NOT step from standing before the first required element.
  for (const element of elements) {
    const position = routes.length;
    enterEach(element, approach, groups, routes);
    if (!element.optional) return;
    approach = passBy(element, approach, position);
  }
}
