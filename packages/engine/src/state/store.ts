import type { Rule } from "../rules/rule.ts";
import { Arena } from "./arena.ts";
import { Deadlines } from "./deadlines.ts";
import { LANE_RULE, LARGEST_LANE, type Lane } from "./lane.ts";

/** An engine's records, their deadlines, and the numbers by which records name rules. */
export class Store {
  readonly arena = new Arena(LARGEST_LANE);
  readonly deadlines = new Deadlines(this.arena);
  private readonly rules: (Rule | null)[] = [];
  private readonly unusedNumbers: number[] = [];

  ruleOf(lane: Lane): Rule {
    return this.rules[this.arena.get(lane, LANE_RULE)] as Rule;
  }

  enrol(rule: Rule): number {
    const number = this.unusedNumbers.pop() ?? this.rules.length;
    this.rules[number] = rule;
    return number;
  }

  strike({ number }: Rule): void {
    this.rules[number] = null;
    this.unusedNumbers.push(number);
  }
}
