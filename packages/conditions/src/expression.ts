/** The one form that expressions and trees both become: plain JSON, with names resolved and no positions. */

export type Scalar = string | number | boolean | null;
export type PathPart = string | number;

/** `!=` and `not in` are `not` around these; a chain or a range is an `and`. */
export type Comparison =
  "==" | "<" | "<=" | ">" | ">=" | "in" | "contains" | "startsWith" | "endsWith" | "matches";

export type AggregateName =
  "count" | "countDistinct" | "sum" | "avg" | "min" | "max" | "first" | "last" | "maxBy" | "minBy";

export type Expression =
  | { kind: "literal"; value: Scalar }
  | { kind: "list"; items: Expression[] }
  /** Of the current event; `$` has an empty path. A tree's dotted `fieldName` is tried as `literalName` first. */
  | { kind: "field"; path: PathPart[]; literalName?: string }
  /** Of one event that a step has taken: the latest, or the one at `index`. */
  | { kind: "taken"; step: string; index?: number; path: PathPart[] }
  /** Over `path` of all events that a step has taken. */
  | { kind: "aggregate"; name: AggregateName; step: string; path: PathPart[] }
  /** The element that the innermost `any` or `all` is looking at. */
  | { kind: "item"; path: PathPart[] }
  | { kind: "member"; object: Expression; property: Expression }
  | { kind: "compare"; operator: Comparison; left: Expression; right: Expression }
  | { kind: "and" | "or"; operands: Expression[] }
  | { kind: "not" | "negate"; operand: Expression }
  | { kind: "arithmetic"; operator: "+" | "-" | "*" | "/" | "%"; left: Expression; right: Expression }
  | { kind: "conditional"; test: Expression; whenTrue: Expression; whenFalse: Expression }
  | { kind: "call"; name: string; args: Expression[] };
