/**
 * Where a partial match can wait next, once a stage has taken an event. All that the pattern's nesting
 * says about one wait (its join, time limit, NOT steps, `until`s and counters) is gathered into one
 * route, so that matching never looks at the pattern again. A loop is a counter, not a row of states.
 */
import type { Element, Group, Join, Negation, Pattern, Stage, Step } from "./pattern.ts";

type Positive = Stage | Group;

export interface Route {
  /** Null for the pattern's end. */
  readonly target: Stage | null;
  readonly join: Join;
  /** The loop whose next repeat or round this is, if any. */
  readonly repeats: Positive | null;
  /** The repeated groups that the partial match stays in, and those that it would be in, outermost first. */
  readonly keptGroups: number;
  readonly groups: readonly Group[];
  /** Time allowed since the event taken before, and the property that set it. */
  readonly limit: number;
  readonly limitedBy: "stepWindow" | "gap";
  readonly notNext: readonly Step[];
  readonly forbidden: readonly Step[];
  /** The loops with an `until` around the target; `entered` once the loop has an event. */
  readonly untils: readonly { loop: Positive; entered: boolean }[];
  /** Positions of the sibling routes into greedy loops that this one has left or skipped. */
  readonly yieldsTo: readonly number[];
}

export interface Routes {
  readonly start: readonly Route[];
  readonly after: ReadonlyMap<Stage, readonly Route[]>;
}

type Approach = Omit<Route, "target" | "groups">;

const isNegation = (element: Element): element is Negation => "step" in element;
const isAnyOrder = (element: Positive): boolean => element.kind === "stage" && element.steps.length > 1;
const isRepeated = (group: Group): boolean => group.max > 1;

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
};

export function findRoutes(pattern: Pattern): Routes {
  const after = new Map<Stage, Route[]>();
  const visit = (elements: readonly Element[], around: readonly Group[]): void => {
    for (const element of elements) {
      if (element.kind === "group") visit(element.elements, [...around, element]);
      else if (element.kind === "stage") after.set(element, routesAfter(element, around, pattern));
    }
  };
  visit(pattern.elements, []);
  const start: Route[] = [];
  enterFirstOf(pattern.elements, PLAIN, [], start);
  return { start, after };
}

function routesAfter(stage: Stage, enclosing: readonly Group[], pattern: Pattern): Route[] {
  const routes: Route[] = [];
  let approach = PLAIN;
  let finalWait = Infinity;
  for (let depth = enclosing.length; depth >= 0; depth--) {
    const element: Positive = enclosing[depth] ?? stage;
    const around = enclosing.slice(0, depth);
    const groups = around.filter(isRepeated);
    const siblings = (around.at(-1) ?? pattern).elements;
    const following = siblings.slice(siblings.indexOf(element) + 1);
    const untils = around.filter((loop) => loop.until).map((loop) => ({ loop, entered: true }));
    approach = { ...approach, untils, keptGroups: groups.length };

    if (element.max > 1) {
      const again: Approach = {
        ...approach,
        join: element.repeat,
        repeats: element,
        keptGroups: groups.length + (element.kind === "group" ? 1 : 0),
        limit: element.gap,
        limitedBy: "gap",
        forbidden: [...approach.forbidden, ...(isAnyOrder(element) ? [] : guardsOfRepeats(following))],
      };
      approach = passBy(element, approach, routes.length);
      enter(element, again, groups, routes);
    }
    for (const next of following) {
      if (isNegation(next)) {
        const list = next.kind === "notNext" ? "notNext" : "forbidden";
        approach = { ...approach, [list]: [...approach[list], next.step] };
        finalWait = next.within;
        continue;
      }
      const position = routes.length;
      enter(next, { ...approach, join: next.join, limit: next.within }, groups, routes);
      if (!next.optional) return routes;
      approach = passBy(next, approach, position);
    }
  }
  routes.push({ ...approach, target: null, groups: [], limit: finalWait });
  return routes;
}

function guardsOfRepeats(following: readonly Element[]): Step[] {
  const guards: Step[] = [];
  for (const element of following) {
    if (!isNegation(element)) break;
    if (element.kind === "notFollowedBy") guards.push(element.step);
  }
  return guards;
}

function passBy(element: Positive, approach: Approach, routeInto: number): Approach {
  return element.greedy ? { ...approach, yieldsTo: [...approach.yieldsTo, routeInto] } : approach;
}

function enter(element: Positive, outside: Approach, groups: readonly Group[], routes: Route[]): void {
  const until = { loop: element, entered: outside.repeats === element };
  const approach = element.until ? { ...outside, untils: [...outside.untils, until] } : outside;
  if (element.kind === "stage") routes.push({ ...approach, target: element, groups });
  else enterFirstOf(element.elements, approach, isRepeated(element) ? [...groups, element] : groups, routes);
}

/** The enclosing join holds for whichever element comes first once optional ones are skipped. */
function enterFirstOf(
  elements: readonly Element[],
  outside: Approach,
  groups: readonly Group[],
  routes: Route[],
): void {
  let approach = outside;
  // Validation keeps a NOT step from standing before the first required element.
  for (const element of elements as readonly Positive[]) {
    const position = routes.length;
    const tighter = element.within < approach.limit;
    enter(
      element,
      tighter ? { ...approach, limit: element.within, limitedBy: "stepWindow" } : approach,
      groups,
      routes,
    );
    if (!element.optional) return;
    approach = passBy(element, approach, position);
  }
}
