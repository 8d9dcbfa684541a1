/**
 * Searches a text with a DFA that is built as texts need it. A known transition costs two look-ups, and a new one
 * a pass over the NFA. So a search is linear in the text, even when the DFA outgrows its room and starts afresh.
 */
import type { Nfa, NfaState } from "./nfa.ts";
import type { Assertion } from "./parser.ts";

/** What lies on one side of a position. */
type Side = "edge" | "break" | "word" | "other";

/** Characters that every test of the pattern answers alike. */
interface Letter {
  side: Side;
  passes: readonly boolean[];
}

interface State {
  /** The NFA's states that the last character led to. */
  readonly reached: readonly number[];
  readonly before: Side;
  /** By the letter's number. */
  readonly next: (State | undefined)[];
  /** Another state with the same hash. */
  readonly twin: State | undefined;
}

const stateOf = (reached: readonly number[], before: Side, twin?: State): State => ({
  reached,
  before,
  next: [],
  twin,
});
const MATCHED = stateOf([], "edge");
const FAILED = stateOf([], "edge");

/** Letter 0 stands for a character that has not been seen, and has no transition. */
const END_OF_TEXT = 1;
/** In slots of eight bytes, roughly. */
const ROOM = 200_000;
const MOST_WIDE_CHARACTERS = 20_000;

function holds(assertion: Assertion, before: Side, after: Side): boolean {
  if (assertion === "b" || assertion === "B")
    return ((before === "word") !== (after === "word")) === (assertion === "b");
  const side = assertion === "A" || assertion === "^" ? before : after;
  return side === "edge" || (side === "break" && (assertion === "^" || assertion === "$"));
}

export class Dfa {
  private readonly nfa: Nfa;
  private readonly letters: Letter[] = [
    { side: "edge", passes: [] },
    { side: "edge", passes: [] },
  ];
  private readonly lettersByAnswers = new Map<string, number>();
  private readonly asciiLetters = new Uint32Array(128);
  private readonly wideLetters = new Map<number, number>();
  private readonly states = new Map<number, State>();
  private first = stateOf([], "edge");
  private used = 0;
  /** For each state of the NFA, the last pass that came to it. */
  private readonly marks: Float64Array;
  private pass = 0;
  private readonly seesSides: boolean;
  /** True if a match can start only where the text does. */
  private readonly anchored: boolean;

  constructor(nfa: Nfa) {
    this.nfa = nfa;
    this.marks = new Float64Array(nfa.states.length);
    this.seesSides = nfa.states.some(({ assertion }) => assertion !== undefined);
    this.anchored = this.follow([], (assertion) => assertion !== "A")?.length === 0;
  }

  test(text: string): boolean {
    const { asciiLetters } = this;
    let state = this.first;
    for (let at = 0; at < text.length; at++) {
      let code = text.charCodeAt(at);
      let next = code < 128 ? state.next[asciiLetters[code] as number] : undefined;
      if (next === undefined) {
        code = text.codePointAt(at) as number;
        if (code > 0xffff) at++;
        next = this.after(state, this.letterOf(code));
      }
      if (next === MATCHED || next === FAILED) return next === MATCHED;
      state = next;
    }
    return this.after(state, END_OF_TEXT) === MATCHED;
  }

  private letterOf(code: number): number {
    const known = code < 128 ? this.asciiLetters[code] : this.wideLetters.get(code);
    if (known) return known;
    const isWord = /\w/.test(String.fromCodePoint(code));
    const side = !this.seesSides ? "other" : code === 10 ? "break" : isWord ? "word" : "other";
    const passes = this.nfa.tests.map((test) => test(code));
    const answers = side + passes.map(Number).join("");
    const letter = this.lettersByAnswers.get(answers) ?? this.letters.push({ side, passes }) - 1;
    this.lettersByAnswers.set(answers, letter);
    if (this.wideLetters.size >= MOST_WIDE_CHARACTERS) this.wideLetters.clear();
    if (code < 128) this.asciiLetters[code] = letter;
    else this.wideLetters.set(code, letter);
    return letter;
  }

  /** The states that wait for a character, from these and from the start. Undefined if the match is among them. */
  private follow(from: readonly number[], passes: (assertion: Assertion) => boolean): NfaState[] | undefined {
    const { marks, nfa } = this;
    const pass = ++this.pass;
    const waiting: NfaState[] = [];
    const pending = [...from, nfa.start];
    for (let index = pending.pop(); index !== undefined; index = pending.pop()) {
      if (index === 0) return undefined;
      if (marks[index] === pass) continue;
      marks[index] = pass;
      const state = nfa.states[index] as NfaState;
      if (state.test >= 0) waiting.push(state);
      else if (state.other >= 0) pending.push(state.next, state.other);
      else if (passes(state.assertion as Assertion)) pending.push(state.next);
    }
    return waiting;
  }

  private after(state: State, letter: number): State {
    const known = state.next[letter];
    if (known !== undefined) return known;
    const { side, passes } = this.letters[letter] as Letter;
    const waiting = this.follow(state.reached, (assertion) => holds(assertion, state.before, side));
    const next =
      waiting === undefined ? MATCHED : letter === END_OF_TEXT ? FAILED : this.take(waiting, passes, side);
    for (; state.next.length <= letter; this.used++) state.next.push(undefined);
    state.next[letter] = next;
    return next;
  }

  private take(waiting: readonly NfaState[], passes: readonly boolean[], side: Side): State {
    const { marks, states } = this;
    const pass = ++this.pass;
    const reached: number[] = [];
    // The hash is a sum, so that the order of the states does not matter.
    let hash = 0;
    for (const { test, next } of waiting) {
      if (!passes[test] || marks[next] === pass) continue;
      marks[next] = pass;
      reached.push(next);
      const mixed = Math.imul(next + 1, 0x9e3779b1);
      hash = (hash + Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b)) & 0x3fffffff;
    }
    if (reached.length === 0 && this.anchored) return FAILED;
    for (let known = states.get(hash); known !== undefined; known = known.twin) {
      const isLike = known.before === side && known.reached.length === reached.length;
      if (isLike && known.reached.every((index) => marks[index] === pass)) return known;
    }
    this.used += reached.length + 20;
    if (this.used > ROOM) {
      states.clear();
      this.first = stateOf([], "edge");
      this.used = 0;
    }
    const state = stateOf(reached, side, states.get(hash));
    states.set(hash, state);
    return state;
  }
}
