/** Thompson's construction: a tree to states that take a character, test a position, or branch. */
import type { CharacterTest } from "./characters.ts";
import type { Assertion, RegexNode } from "./parser.ts";

export interface NfaState {
  /** The position of its test in `tests`, or -1 if it takes no character. */
  readonly test: number;
  readonly assertion: Assertion | undefined;
  readonly next: number;
  /** A second way on, or -1. */
  other: number;
}

export interface Nfa {
  /** The first is the match. */
  readonly states: readonly NfaState[];
  readonly start: number;
  readonly tests: readonly CharacterTest[];
}

/** How many states it takes, found without making them. */
export function sizeOf(node: RegexNode): number {
  if ("parts" in node) {
    const branches = node.kind === "choice" ? node.parts.length - 1 : 0;
    return node.parts.reduce((size, part) => size + sizeOf(part), branches);
  }
  if (node.kind !== "repeat") return 1;
  const { min, max, part } = node;
  return max === Infinity ? Math.max(min, 1) * sizeOf(part) + 1 : max * sizeOf(part) + max - min;
}

export function buildNfa(root: RegexNode): Nfa {
  const states: NfaState[] = [];
  const tests = new Map<CharacterTest, number>();
  const add = (next: number, other = -1, test = -1, assertion?: Assertion): number =>
    states.push({ test, assertion, next, other }) - 1;

  /** Built from the end, so that each state knows where it leads. Returns the first state. */
  function build(node: RegexNode, next: number): number {
    switch (node.kind) {
      case "character":
        if (!tests.has(node.test)) tests.set(node.test, tests.size);
        return add(next, -1, tests.get(node.test));
      case "assertion":
        return add(next, -1, -1, node.assertion);
      case "sequence":
        return node.parts.reduceRight((rest, part) => build(part, rest), next);
      case "choice":
        return node.parts.map((part) => build(part, next)).reduce((one, other) => add(one, other));
      case "repeat": {
        const { part, min, max } = node;
        let first = next;
        let required = min;
        if (max === Infinity) {
          const loop = add(next);
          const body = build(part, loop);
          (states[loop] as NfaState).other = body;
          first = required-- > 0 ? body : loop;
        } else {
          for (let optional = min; optional < max; optional++) first = add(build(part, first), next);
        }
        for (; required > 0; required--) first = build(part, first);
        return first;
      }
    }
  }

  const start = build(root, add(-1));
  return { states, start, tests: [...tests.keys()] };
}
