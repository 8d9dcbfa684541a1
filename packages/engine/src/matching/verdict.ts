/** What one event means for a run on one transition. This is the whole of contiguity, `until` and negation. */
import type { Check, Guard, Step, Transition } from "../program/automaton.ts";
import { type Arena, NONE } from "../state/arena.ts";
import { TAKEN_PARENT, TAKEN_STEP, type Taken } from "../state/records.ts";
import type { EndReason } from "../trace.ts";
import type { Cursor } from "./cursor.ts";
import type { Rule } from "./rule.ts";

export class Verdict {
  /** The step that takes the event. Unless the join is `followedByAny`, the run moves on with it. */
  step: Step | null = null;
  /** Why the run cannot wait on. */
  end: EndReason | null = null;
  /** The name of the NOT step. */
  forbiddenBy: string | null = null;
  private readonly cursor: Cursor;

  constructor(cursor: Cursor) {
    this.cursor = cursor;
  }

  /** Returns whether the event changes anything. */
  judge(rule: Rule, transition: Transition, taken: Taken): boolean {
    this.end = this.forbiddenBy = null;
    const { onlyStep } = transition;
    if (onlyStep === null) return this.judgeGuarded(rule, transition, taken);
    if (rule.passes(onlyStep.check, this.cursor, taken)) {
      this.step = onlyStep;
      return true;
    }
    this.step = null;
    if (transition.needsNext) this.end = "contiguity";
    return transition.needsNext;
  }

  /** False if the event can change nothing on these transitions, whatever a run has taken. */
  mayAffect(rule: Rule, transitions: readonly Transition[]): boolean {
    for (let at = 0; at < transitions.length; at++) {
      const { strict, checks } = transitions[at] as Transition;
      if (strict) return true;
      for (let each = 0; each < checks.length; each++)
        if (rule.mayPass(checks[each] as Check, this.cursor)) return true;
    }
    return false;
  }

  private judgeGuarded(rule: Rule, transition: Transition, taken: Taken): boolean {
    const { untils, takesAny } = transition;
    this.step = null;
    if (this.forbids(rule, transition.notNext, taken)) return true;
    const accepting = this.acceptingStep(rule, transition, taken);
    this.step = accepting;
    for (let at = 0; at < untils.length; at++) {
      const { check, entered } = untils[at] as Transition["untils"][number];
      if (!rule.passes(check, this.cursor, taken)) continue;
      this.step = null;
      if (entered || (accepting !== null && !takesAny)) this.end = "until";
    }
    if (this.end !== null || (this.step !== null && !takesAny)) return true;
    if (transition.needsNext) this.end = "contiguity";
    else this.forbids(rule, transition.forbidden, taken);
    return this.step !== null || this.end !== null || transition.afterNext !== null;
  }

  private forbids(rule: Rule, guards: readonly Guard[], taken: Taken): boolean {
    for (let at = 0; at < guards.length; at++) {
      const guard = guards[at] as Guard;
      if (!rule.passes(guard.check, this.cursor, taken)) continue;
      this.end = "forbidden";
      this.forbiddenBy = guard.name;
      return true;
    }
    return false;
  }

  private acceptingStep(rule: Rule, transition: Transition, taken: Taken): Step | null {
    if (transition.target === null) return null;
    for (const step of freeSteps(rule.store, transition, taken))
      if (rule.passes(step.check, this.cursor, taken)) return step;
    return null;
  }
}

/** The steps that a transition waits for: of an `anyOrder`, those that this round has not filled. */
export function freeSteps(arena: Arena, { target, stays }: Transition, taken: Taken): readonly Step[] {
  const steps = target?.steps ?? [];
  if (steps.length < 2 || !stays) return steps;
  // Earlier rounds are whole, so what is left over after them is this round.
  const recent: Step[] = [];
  for (let node = taken; node !== NONE; node = arena.get(node, TAKEN_PARENT)) {
    const step = steps.find(({ index }) => index === arena.get(node, TAKEN_STEP));
    if (!step) break;
    recent.push(step);
  }
  const filled = recent.slice(0, recent.length % steps.length);
  return steps.filter((step) => !filled.includes(step));
}
