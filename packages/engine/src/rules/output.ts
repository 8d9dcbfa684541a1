/** What a rule does with a finished match. All of it may change while partial matches live on. */
import {
  compileCondition,
  compileValue,
  type Evaluator,
  type History,
  type HostFunctions,
} from "@weir/conditions";
import { milliseconds } from "../automaton/pattern.ts";
import type { Taken } from "../state/taken.ts";
import type { Definition } from "./definition.ts";

export interface Output {
  readonly having: Evaluator<Taken, boolean> | null;
  readonly select: readonly { readonly name: string; readonly value: Evaluator<Taken> }[] | null;
  readonly meta: Readonly<Record<string, unknown>> | null;
  readonly timeouts: boolean;
  /** In milliseconds; 0 for none. */
  readonly suppress: number;
  readonly keyIsArray: boolean;
}

export function compileOutput(
  definition: Definition,
  history: History<Taken>,
  functions: HostFunctions,
): Output {
  const { having, select, document } = definition;
  const options = { history, functions };
  return {
    having: having ? compileCondition(having, options) : null,
    select: select?.map(([name, value]) => ({ name, value: compileValue(value, options) })) ?? null,
    meta: document.meta ? frozen(document.meta) : null,
    timeouts: document.timeouts === true,
    suppress: document.suppress === undefined ? 0 : milliseconds(document.suppress),
    keyIsArray: Array.isArray(document.keyBy),
  };
}

/** Results share what is nested in `meta`, so none of them may change it. */
function frozen<Value>(value: Value): Value {
  if (typeof value !== "object" || value === null) return value;
  for (const inner of Object.values(value)) frozen(inner);
  return Object.freeze(value);
}
