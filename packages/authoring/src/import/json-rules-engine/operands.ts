import type { Expression } from "@weir/conditions";
import { isObject } from "@weir/rule-schema";
import { call, member } from "../expressions.ts";
import { DEEPEST_SOURCE, type Findings, type SourceObject, shown } from "../findings.ts";

export type Operand =
  | { kind: "constant"; value: unknown }
  | { kind: "read"; node: Expression }
  /** `$.items[*].sku`: what `each` finds in the elements of `list`. Undefined, not empty, if it finds nothing. */
  | { kind: "gathered"; list: Expression; each: Expression };

export const ITEM: Expression = { kind: "item", path: [] };

const PATH_PART =
  /\.([^.[\]()?@*,:;^~`'"$]+)|\[(\d+)\]|\['([^'\\[\],;:*]+)'\]|\["([^"\\[\],;:*]+)"\]|(\[\*\]|\.\*)/gy;
const WILDCARD = Symbol();

export function isFactReference(value: unknown): value is SourceObject {
  return isObject(value) && Object.hasOwn(value, "fact");
}

export function readValue(value: unknown, path: string, findings: Findings): Operand | undefined {
  return isFactReference(value) ? readFact(value, path, findings) : { kind: "constant", value };
}

/** A fact is the event's field of that name. */
export function readFact(reference: SourceObject, path: string, findings: Findings): Operand | undefined {
  const { fact, params, path: jsonPath } = reference;
  if (typeof fact !== "string") return findings.invalid(`${path}/fact`, '"fact" must be a name.');
  if (isObject(params) && Object.keys(params).length > 0) {
    const fix = "Put its value in the event, or call a function of your own in the converted rule.";
    return findings.unsupported(
      `${path}/params`,
      `The fact ${shown(fact)} takes parameters, so code computes it.`,
      fix,
    );
  }
  const root: Expression = { kind: "field", path: [fact] };
  if (!jsonPath) return { kind: "read", node: root };

  const parts = typeof jsonPath === "string" ? splitPath(jsonPath) : undefined;
  if (parts === undefined || parts.indexOf(WILDCARD) !== parts.lastIndexOf(WILDCARD)) {
    const fix = "A path may hold names, positions and one [*], as in $.items[*].sku.";
    return findings.unsupported(`${path}/path`, `The path ${shown(jsonPath)} cannot be converted.`, fix);
  }
  const names = parts.filter((part) => part !== WILDCARD);
  const wildcard = parts.indexOf(WILDCARD);
  if (wildcard < 0) return { kind: "read", node: follow(root, names) };
  return {
    kind: "gathered",
    list: follow(root, names.slice(0, wildcard)),
    each: follow(ITEM, names.slice(wildcard)),
  };
}

function splitPath(text: string): (string | number | typeof WILDCARD)[] | undefined {
  const body = text.startsWith("$") ? text.slice(1) : `.${text}`;
  const found = [...body.matchAll(PATH_PART)];
  if (found.map(([whole]) => whole).join("") !== body || found.length > DEEPEST_SOURCE) return undefined;
  return found.map(
    ([, name, index, single, double]) => name ?? single ?? double ?? (index ? Number(index) : WILDCARD),
  );
}

/** JSONPath reads the `length` of a list, which Weir has a function for. */
function follow(start: Expression, parts: (string | number)[]): Expression {
  const node = parts.reduce(member, start);
  return parts.at(-1) === "length"
    ? call("coalesce", node, call("len", parts.slice(0, -1).reduce(member, start)))
    : node;
}

/** Whether the value is anything but `undefined`, which json-rules-engine tells from null. */
export function isDefined(node: Expression): Expression {
  return call(node.kind === "field" || node.kind === "item" ? "has" : "exists", node);
}
