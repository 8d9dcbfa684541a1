import {
  DEFAULT_RULE_LIMITS,
  type Diagnostic,
  type RuleLimits,
  type SharedKind,
  type SharedRead,
  type SiteRole,
} from "@weir/rule-schema";
import type { Expression } from "../expression.ts";
import type { HostFunctions } from "../scope.ts";
import type { Fault, Span } from "../syntax/syntax.ts";
import { children } from "../walk.ts";

export interface Names {
  steps: readonly string[];
  windows: readonly string[];
  /** Those that can be read in this role and place. */
  readable: ReadonlySet<string>;
  role: SiteRole;
}

/** Where a condition stands, and what it may name there. */
export interface Site {
  readonly limits: Pick<RuleLimits, "expressionDepth" | "regexSize">;
  /** The host's functions. Undefined allows any name. */
  readonly functions: readonly string[] | undefined;
  readonly knownFields: ReadonlySet<string> | undefined;
  /** Worked out on demand. Undefined allows any name. */
  readonly names: (() => Names) | undefined;
  /** The step that the condition belongs to. */
  readonly step: string | undefined;
  readonly positions: boolean;
  readonly diagnostics: Diagnostic[];
  readonly reads: SharedRead[];
}

export interface CheckOptions {
  /** The host's own functions, which conditions may then call. */
  functions?: HostFunctions | undefined;
  limits?: Partial<RuleLimits> | undefined;
  /** The fields that events have. A bare word with such a name gets a warning. */
  knownFields?: Iterable<string> | undefined;
  /** Records where each node was written, for `spanOf`. */
  positions?: boolean | undefined;
}

/** A site outside any rule, where every step can be read. */
export function createSite({ functions = {}, limits, knownFields, positions = false }: CheckOptions): Site {
  return {
    limits: {
      expressionDepth: limits?.expressionDepth ?? DEFAULT_RULE_LIMITS.expressionDepth,
      regexSize: limits?.regexSize ?? DEFAULT_RULE_LIMITS.regexSize,
    },
    functions: Object.keys(functions).filter((name) => typeof functions[name] === "function"),
    knownFields: knownFields instanceof Set ? knownFields : knownFields ? new Set(knownFields) : undefined,
    names: undefined,
    step: undefined,
    positions,
    diagnostics: [],
    reads: [],
  };
}

export interface Position {
  /** JSON pointer of the expression string, or of the tree's member. */
  path: string;
  span?: Span;
}

/** Beside the nodes and not in them, so that equal meanings stay equal JSON. */
const positions = new WeakMap<Expression, Position>();

/** Where a node was written, if it was parsed with `positions`. */
export function spanOf(node: Expression): Position | undefined {
  return positions.get(node);
}

/** Also places the nodes that normalising made under this one. */
export function place(site: Site, node: Expression, position: Position): Expression {
  if (!site.positions || positions.has(node)) return node;
  positions.set(node, position);
  for (const child of children(node)) place(site, child, position);
  return node;
}

export function report(site: Site, severity: Diagnostic["severity"], fault: Fault, position: Position): void {
  site.diagnostics.push({
    severity,
    ...fault,
    ...position,
    ...(site.step !== undefined && { step: site.step }),
  });
}

export function noteRead(site: Site, kind: SharedKind, id: string, position: Position): void {
  site.reads.push({ kind, id, ...position, ...(site.step !== undefined && { step: site.step }) });
}
