import { compileCondition, compileValue, type Expression, type History } from "@weir/conditions";
import { EventIndex, type Test } from "../indexing/event-index.ts";
import type { KeyProgram } from "../program/program.ts";
import { FIRST_WAKE } from "../state/rule-state.ts";
import { Audience, SPACE_BITS } from "./audience.ts";
import { ChannelWindows } from "./channel-windows.ts";
import type { Context } from "./context.ts";
import type { Cursor } from "./cursor.ts";
import { historyOf } from "./history.ts";
import { Keying } from "./keys.ts";

/** One stream of events (the input, or one rule's matches), and all that the rules reading it share. */
export class Channel<Rule> {
  readonly index: EventIndex<Audience<Rule>>;
  readonly windows: ChannelWindows;
  readonly spaces: Keying[] = [];
  readonly rules = new Set<Rule>();
  /** The rules that cannot take a record without a time. */
  readonly timedRules = new Set<Rule>();
  /** The others that start matches. */
  readonly timelessRules = new Set<Rule>();
  /** By wake, the low bits of the last serial for which it held. A lane compares these without a look at its rule. */
  marks = new Int32Array(16);
  /** By a test's number, the interest of its audience. Most hits need no more than that. */
  interests = new Int32Array(16);
  private readonly context: Context;
  private spacesMade = 0;

  constructor(context: Context) {
    this.context = context;
    this.windows = new ChannelWindows(context);
    const history = historyOf((name) => this.windows.views.get(name) as History<Cursor>);
    const options = { history, functions: context.functions, shared: context.shared };
    this.index = new EventIndex({
      value: (expression) => compileValue(expression, options),
      condition: (expression) => compileCondition(expression, options),
    });
  }

  /** Windows must be named by their views. */
  acquireTest(conjuncts: readonly Expression[]): Test<Audience<Rule>> {
    const test = this.index.acquire(conjuncts);
    test.audience ??= new Audience();
    if (test.number + FIRST_WAKE >= this.marks.length) {
      const interests = new Int32Array(2 * (test.number + FIRST_WAKE));
      interests.set(this.interests);
      this.interests = interests;
      this.marks = new Int32Array(interests.length);
    }
    return test;
  }

  changeAudiences(tests: readonly Test<Audience<Rule>>[], change: (audience: Audience<Rule>) => void): void {
    for (const test of tests) {
      const audience = test.audience as Audience<Rule>;
      change(audience);
      this.interests[test.number] = audience.interest;
    }
  }

  acquireSpace(key: KeyProgram): Keying {
    let space = this.spaces.find(({ id }) => id === key.id);
    if (!space) {
      space = new Keying(key, 1 << (this.spacesMade++ % SPACE_BITS), this.context);
      this.spaces.push(space);
    }
    space.users++;
    return space;
  }

  releaseSpace(space: Keying): void {
    if (--space.users === 0) this.spaces.splice(this.spaces.indexOf(space), 1);
  }
}
