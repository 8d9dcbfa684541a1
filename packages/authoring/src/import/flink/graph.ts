/** Walks the graphs of either dialect into steps, and gathers the settings that hold for the whole rule. */

import { type Contiguity, isObject } from "@weir/rule-schema";
import { printed } from "../expressions.ts";
import { DEEPEST_SOURCE, type Findings, type SourceObject } from "../findings.ts";
import { chainOf, type Link } from "./chain.ts";
import { convertCondition } from "./conditions.ts";
import { type Loop, readLoop } from "./quantifier.ts";
import { readWindow, shorter, type Window } from "./time.ts";

export interface DraftStep extends Loop {
  link: Link;
  where?: string | undefined;
  group?: DraftStep[] | undefined;
  contiguity?: Contiguity | undefined;
  /** In milliseconds. */
  within?: number | undefined;
  /** Of the PREVIOUS_AND_CURRENT window that gave `within`. */
  windowPath?: string | undefined;
}

export interface Gathered {
  findings: Findings;
  windows: Window[];
  /** The outermost and earliest first. */
  skips: { strategy: unknown; path: string }[];
}

export function readGraph(graph: SourceObject, path: string, gathered: Gathered, depth = 0): DraftStep[] {
  const { findings } = gathered;
  if (depth > DEEPEST_SOURCE) return findings.tooDeep(path) ?? [];
  if (graph.afterMatchStrategy != null)
    gathered.skips.push({ strategy: graph.afterMatchStrategy, path: `${path}/afterMatchStrategy` });
  const steps = chainOf(graph, path, findings).map((link) => readNode(link, gathered, depth));
  const last = steps.at(-1);
  const window = applyWindow(graph, path, last, gathered);
  if (window?.scope === "step" && steps.length > 2) {
    findings.differs(
      window.path,
      "A graph's PREVIOUS_AND_CURRENT window bounds only the wait for its last step, here as in Flink.",
      'To bound the other waits, give their steps a "within".',
    );
  }
  return steps;
}

function applyWindow(
  owner: SourceObject,
  path: string,
  step: DraftStep | undefined,
  { findings, windows }: Gathered,
): Window | undefined {
  const window = readWindow(owner.window, `${path}/window`, findings);
  if (window?.scope === "rule") {
    windows.push(window);
  } else if (window !== undefined && step !== undefined) {
    step.within = shorter(step.within, window.milliseconds);
    step.windowPath = window.path;
  }
  return window;
}

function readNode(link: Link, gathered: Gathered, depth: number): DraftStep {
  const { findings } = gathered;
  const { node, path, name } = link;
  if (node.afterMatchSkipStrategy != null)
    gathered.skips.push({ strategy: node.afterMatchSkipStrategy, path: `${path}/afterMatchSkipStrategy` });
  const isInline = node.nodes != null;
  const implied = isInline || node.graph != null ? "COMPOSITE" : "ATOMIC";
  const isGroup = findings.lookUp(
    { ATOMIC: false, COMPOSITE: true },
    node.type ?? implied,
    `${path}/type`,
    "type of node",
  );
  let group: DraftStep[] | undefined;
  if (isGroup === false && implied === "COMPOSITE")
    findings.invalid(`${path}/type`, "An ATOMIC node cannot hold a graph.", "Make it COMPOSITE.");
  else if (isGroup && isInline) group = readGraph(node, path, gathered, depth + 1);
  else if (isGroup && isObject(node.graph))
    group = readGraph(node.graph, `${path}/graph`, gathered, depth + 1);
  else if (isGroup) findings.invalid(path, 'A COMPOSITE node needs "nodes" or a "graph".');

  findings.step = name;
  const loop = isInline && copiesLastStep(link, group, findings) ? {} : readLoop(node, path, findings);
  const step: DraftStep = { link, group, contiguity: link.edge?.contiguity, ...loop };
  if (boundsFirstRepeat(step)) step.within = loop.gap;
  const conditionPath = `${path}/condition`;
  if (isGroup) refuseGroupCondition(node, path, findings);
  else if (node.condition != null)
    step.where = printed(convertCondition(node.condition, conditionPath, findings), findings, conditionPath);
  if (!isInline) applyWindow(node, path, step, gathered);
  findings.step = undefined;

  const opening = group?.[0];
  if (opening?.within !== undefined) {
    // The wait for a group's first step is the wait for the group, and for each further round.
    step.within = shorter(step.within, opening.within);
    step.windowPath ??= opening.windowPath;
    if (step.times !== undefined) step.gap = shorter(step.gap, opening.within);
    opening.within = undefined;
  }
  return step;
}

/** Flink's time on a quantifier also bounds the wait for the first repeat, unless the loop is first or optional. */
function boundsFirstRepeat({ link, optional, times }: DraftStep): boolean {
  return link.edge !== undefined && !optional && !(typeof times === "object" && times.min === 0);
}

export function refuseGroupCondition(node: SourceObject, path: string, findings: Findings): void {
  if (node.condition == null) return;
  findings.unsupported(
    `${path}/condition`,
    "A condition on a whole graph cannot be converted.",
    "Move it to the graph's nodes.",
  );
}

export function repeats(quantifier: unknown): boolean {
  return (
    isObject(quantifier) &&
    Array.isArray(quantifier.properties) &&
    quantifier.properties.some((property) => property !== "SINGLE")
  );
}

/** Flink writes a group that it has serialised with the name and the quantifier of the group's last step. */
function copiesLastStep(
  { name, node, path }: Link,
  group: DraftStep[] | undefined,
  findings: Findings,
): boolean {
  const last = group?.at(-1)?.link;
  if (last?.name !== name || JSON.stringify(last.node.quantifier) !== JSON.stringify(node.quantifier))
    return false;
  if (repeats(node.quantifier)) {
    findings.differs(
      `${path}/quantifier`,
      "The group has the name and the quantifier of its last step, so this is taken for a copy and the group occurs once.",
      "If the group itself repeats, give it a name of its own.",
    );
  }
  return true;
}
