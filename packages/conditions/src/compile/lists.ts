/** Tests of a value against a whole list. */

import type { Expression } from "../expression.ts";
import { inCidr } from "../functions/cidr.ts";
import { wildcard } from "../functions/wildcard.ts";
import { isBuiltInCall, literalValues, sharedIdOf } from "../normalise.ts";
import { printExpression } from "../print.ts";
import { matchesPattern } from "../regex/compile.ts";
import type { Evaluator } from "../scope.ts";
import type { TextSearch } from "../shared/searches.ts";
import { ValueList } from "../shared/value-list.ts";
import { readsOnlyItem } from "../walk.ts";
import type { Compiler } from "./compiler.ts";

/** These give text or null, which a list can hold. */
const TEXT_FUNCTIONS = ["lower", "upper", "trim", "concat"];

/** The indexed list that an expression stands for: a shared one, or that with its letter case changed. */
export function sharedListOf<Taken>(
  compiler: Compiler<Taken>,
  node: Expression,
): (() => ValueList) | undefined {
  const id = sharedIdOf(node, "list");
  if (id !== undefined) {
    const list = compiler.shared.list(id);
    return () => list;
  }
  if (!isBuiltInCall(node, "map")) return undefined;
  const [source, each] = node.args as [Expression, Expression];
  if (!TEXT_FUNCTIONS.some((name) => isBuiltInCall(each, name)) || !readsOnlyItem(each)) return undefined;
  const listOf = sharedListOf(compiler, source);
  if (listOf === undefined) return undefined;
  const name = printExpression(each);
  const read = compiler.itemReader(each) as (item: unknown) => string | null;
  return () => listOf().mapped(name, read);
}

const SINGLY: Record<TextSearch, (text: string, item: string) => boolean> = {
  contains: (text, item) => text.includes(item),
  startsWith: (text, item) => text.startsWith(item),
  endsWith: (text, item) => text.endsWith(item),
  matches: matchesPattern,
  wildcard,
  inCidr,
};

/** Up to this many items, trying each is quicker than an index. */
const FEW = 6;

/**
 * Whether a text fits any item of a list that the rule writes or makes. Undefined for any other operand: a list
 * that is read from the event is one value to the text operators.
 */
export function compileAnyItem<Taken>(
  compiler: Compiler<Taken>,
  search: TextSearch,
  list: Expression,
): ((text: string, scope: Parameters<Evaluator<Taken>>[0]) => boolean) | undefined {
  const shared = sharedListOf(compiler, list);
  if (shared) return (text) => shared().search(search).test(text);
  const fits = SINGLY[search];
  const written = literalValues(list)?.filter((item) => typeof item === "string");
  if (written && written.length <= FEW && search !== "matches" && search !== "wildcard")
    return (text) => written.some((item) => fits(text, item));
  if (written) {
    const index = new ValueList(written, { trusted: true }).search(search);
    return (text) => index.test(text);
  }
  if (list.kind !== "list" && !["map", "split", "distinct"].some((name) => isBuiltInCall(list, name)))
    return undefined;
  const read = compiler.value(list);
  return (text, scope) => {
    const items = read(scope);
    return Array.isArray(items) && items.some((item) => typeof item === "string" && fits(text, item));
  };
}
