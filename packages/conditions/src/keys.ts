import type { KeyPart } from "@weir/rule-schema";
import { type CompileOptions, compileValue } from "./compile/compiler.ts";
import type { Expression } from "./expression.ts";
import { plainField, plainPathReader } from "./values/path.ts";

type Expressions = ReadonlyMap<string, Expression>;

/** A part of a key as an expression. `expressions` are those of the checked rule. */
export function keyExpression({ kind, text, path }: KeyPart, expressions: Expressions): Expression {
  return kind === "field" ? { kind: "field", ...plainField(text) } : (expressions.get(path) as Expression);
}

/** Reads a part of a key. Null or undefined means that the event has no key. */
export function keyReader(
  part: KeyPart,
  expressions: Expressions,
  options: Omit<CompileOptions<never>, "history"> = {},
): (event: object, time?: number) => unknown {
  if (part.kind === "field") return plainPathReader(part.text);
  const read = compileValue<undefined>(keyExpression(part, expressions), options);
  return (event, time = Number.NaN) => read({ event, time, taken: undefined });
}
