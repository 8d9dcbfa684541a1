import { comparison, type Expression, literal } from "@weir/conditions";
import { arithmetic, call } from "../expressions.ts";
import type { Meaning, Term } from "./terms.ts";
import { AviatorFault, type Token } from "./tokens.ts";

type Convert = (first: Term, second: Term) => Meaning;

const LISTS = ["seq.list", "seq.set", "tuple"];

const size = ({ node }: Term): Expression => call("coalesce", call("len", node), literal(0));

function textTest(operator: "contains" | "startsWith" | "endsWith"): Convert {
  return (text, part) => ({ node: comparison(operator, text.node, part.node), type: "boolean" });
}

/** Each takes as many arguments as it declares. */
const FUNCTIONS: ReadonlyMap<string, Convert> = new Map<string, Convert>([
  ["string.contains", textTest("contains")],
  ["string.startsWith", textTest("startsWith")],
  ["string.endsWith", textTest("endsWith")],
  ["string.length", ({ node }) => ({ node: call("len", node), type: "integer" })],
  ["math.abs", ({ node, type }) => ({ node: call("abs", node), type: type === "unknown" ? "number" : type })],
  ["math.floor", ({ node }) => ({ node: call("floor", node), type: "decimal" })],
  ["math.ceil", ({ node }) => ({ node: call("ceil", node), type: "decimal" })],
  // Java rounds a half upwards, and Weir away from zero.
  [
    "math.round",
    ({ node }) => ({ node: call("floor", arithmetic(node, "+", literal(0.5))), type: "integer" }),
  ],
  ["include", (list, item) => ({ node: comparison("in", item.node, list.node), type: "boolean" })],
  ["count", (list) => ({ node: size(list), type: "integer" })],
  ["is_empty", (list) => ({ node: comparison("==", size(list), literal(0)), type: "boolean" })],
]);

export function applyFunction(name: Token, args: Term[]): Meaning {
  if (LISTS.includes(name.text))
    return { node: { kind: "list", items: args.map(({ node }) => node) }, type: "list" };
  const convert = FUNCTIONS.get(name.text);
  if (convert === undefined) {
    const fix = `These can: ${[...FUNCTIONS.keys(), ...LISTS].join(", ")}.`;
    throw new AviatorFault("unsupported", name, `The function ${name.text} cannot be converted.`, fix);
  }
  if (args.length !== convert.length) {
    throw new AviatorFault(
      "invalid",
      name,
      `${name.text} takes ${convert.length === 1 ? "one argument" : "two arguments"}.`,
    );
  }
  return convert(...(args as [Term, Term]));
}
