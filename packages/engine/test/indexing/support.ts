import {
  compileCondition,
  compileValue,
  type Expression,
  type HostFunctions,
  parseExpression,
  Shared,
} from "@weir/conditions";
import { EventIndex, type Probe, type Test } from "../../src/indexing/event-index.ts";

const HOSTED: HostFunctions = { host: (value: unknown) => value };

export function parse(text: string, functions = HOSTED): Expression {
  const { expression, diagnostics } = parseExpression(text, { functions });
  if (!expression) throw new Error(`${text}: ${JSON.stringify(diagnostics)}`);
  return expression;
}

export const plainly = (condition: Expression, event: object): boolean =>
  compileCondition(condition, { functions: HOSTED })({ event, time: 0, taken: null });

/** An index, with a count of the evaluations that it has asked for. */
export class Rig {
  evaluations = 0;
  readonly shared = new Shared();
  readonly functions: HostFunctions;
  readonly index = new EventIndex<never>({
    value: (expression) => compileValue(expression, this),
    condition: (expression) => compileCondition(expression, this),
  });
  private serial = 0;

  constructor(functions = HOSTED) {
    this.functions = functions;
  }

  add(condition: string): Test<never> {
    return this.index.acquire([parse(condition, this.functions)]);
  }

  lookUp(event: object): Probe {
    const probe: Probe = {
      event,
      time: 0,
      serial: ++this.serial,
      read: (evaluate) => {
        this.evaluations++;
        return evaluate(probe as never);
      },
      test: (evaluate) => probe.read(evaluate) === true,
    };
    this.index.lookUp(probe);
    return probe;
  }

  hits(event: object): Test<never>[] {
    this.lookUp(event);
    return this.index.listHits();
  }
}
