/** The one form that expressions and trees both become: plain JSON, with names resolved and no positions. */

export type Scalar = string | number | boolean | null;
export type PathPart = string | number;

/** `!=` and `not in` are `not` around these; a chain or a range is an `and`. */
export type Comparison =
  "==" | "<" | "<=" | ">" | ">=" | "in" | "contains" | "startsWith" | "endsWith" | "matches";

export type AggregateName =
  | "count"
  | "countDistinct"
  | "sum"
  | "avg"
  | "min"
  | "max"
  | "first"
  | "last"
  | "maxBy"
  | "minBy"
  | "stddev"
  | "median"
  | "percentile";

export type Expression =
  | { kind: "literal"; value: Scalar }
  | { kind: "list"; items: Expression[] }
  /** Of the current event; `$` has an empty path. A tree's dotted `fieldName` is tried as `literalName` first. */
  | { kind: "field"; path: PathPart[]; literalName?: string }
  /** Of one event of a step or window: the latest, or the one at `index`, which counts from the end if negative. */
  | { kind: "taken"; step: string; index?: number; path: PathPart[] }
  /**
   * Over `path` of all events of a step or window, or over `each`, which reads nothing but `it`. So a matcher can
   * carry it along. Any other aggregate is a `call`.
   */
  | {
      kind: "aggregate";
      name: AggregateName;
      step: string;
      path: PathPart[];
      each?: Expression;
      percent?: number;
    }
  /** `it`: the item that the innermost `any`, `all`, `map` or aggregate is looking at. */
  | { kind: "item"; path: PathPart[] }
  | { kind: "member"; object: Expression; property: Expression }
  | { kind: "compare"; operator: Comparison; left: Expression; right: Expression }
  | { kind: "and" | "or"; operands: Expression[] }
  | { kind: "not" | "negate"; operand: Expression }
  | { kind: "arithmetic"; operator: "+" | "-" | "*" | "/" | "%"; left: Expression; right: Expression }
  | { kind: "conditional"; test: Expression; whenTrue: Expression; whenFalse: Expression }
  /** `host` marks the user's own function, which may have the name of a newer built-in. */
  | { kind: "call"; name: string; args: Expression[]; host?: true };
