/**
 * Finds any number of literals in one pass over a text, with an Aho-Corasick automaton.
 *
 * Only the trie is kept up to date. Failure links and the transition table are worked out when a text first
 * needs them, and a change merely forgets them. A change thus costs the length of its literal, and no text
 * pays for more states than it visits, whereas building the automaton ahead would pause for all literals.
 * The automaton folds case, so that one pass serves `(?i)` too; other literals are compared where it finds them.
 */
import { foldCase } from "./fold-case.ts";

/** `anyCase` is `contains` without regard to case. It may also be found where it is not. */
export type TextKind = "contains" | "anyCase" | "startsWith" | "endsWith";

interface Literal<Item> {
  readonly kind: TextKind;
  readonly text: string;
  readonly items: Item[];
  /** The last search that found it, since a literal can stand in a text many times. */
  foundIn: number;
}

/** Symbols before and after a text, with which `startsWith` and `endsWith` are literals like any other. */
const START = -1;
const END = -2;
/** Up to this many literals, the runtime's own search for each is quicker than the automaton. */
const FEW = 6;
/** A row of the table has a column for each ASCII character. */
const COLUMNS = 128;
const FIRST_ROWS = 16;
const MOST_ROWS = 2 ** 15;

class State<Item> {
  readonly symbol: number;
  /** Most states have one child, and need no map. */
  children: State<Item> | Map<number, State<Item>> | null = null;
  literals: Literal<Item>[] | null = null;
  /** The version of the trie for which the two links hold. */
  linkedIn = -1;
  /** The state of the longest proper suffix. */
  failure: State<Item> | null = null;
  /** The first state that has literals, among this one and those that its failure links lead to. */
  output: State<Item> | null = null;
  row = 0;

  constructor(symbol: number) {
    this.symbol = symbol;
  }

  child(symbol: number): State<Item> | undefined {
    const { children } = this;
    if (children instanceof Map) return children.get(symbol);
    return children?.symbol === symbol ? children : undefined;
  }

  addChild(symbol: number): State<Item> {
    const child = new State<Item>(symbol);
    if (this.children instanceof State) this.children = new Map([[this.children.symbol, this.children]]);
    if (this.children === null) this.children = child;
    else this.children.set(symbol, child);
    return child;
  }

  removeChild({ symbol }: State<Item>): void {
    if (this.children instanceof Map && this.children.size > 1) this.children.delete(symbol);
    else this.children = null;
  }
}

export class TextSearch<Item> {
  private readonly root = new State<Item>(START);
  private readonly literals = new Set<Literal<Item>>();
  /** How many literals may stand anywhere in a text. */
  private floating = 0;
  /** No literal has ever been longer. */
  private longest = 0;
  private version = 0;
  private searches = 0;
  /** An entry is twice the next state's row, plus 1 if that state has an output. Zero is not yet known. */
  private table = new Uint16Array(0);
  /** The states that have a row, from 1 on. It is empty when the table is out of date. */
  private rows: State<Item>[] = [];

  get empty(): boolean {
    return this.literals.size === 0;
  }

  /** Lets `change` alter the items of one literal, which must not be empty. */
  update(kind: TextKind, text: string, change: (items: Item[]) => void): void {
    const path = [this.root];
    let state = this.root;
    for (let at = kind === "startsWith" ? -1 : 0; at < text.length + (kind === "endsWith" ? 1 : 0); at++) {
      const symbol = at < 0 ? START : at < text.length ? foldCase(text.charCodeAt(at)) : END;
      state = state.child(symbol) ?? state.addChild(symbol);
      path.push(state);
    }
    const known = state.literals?.find((literal) => literal.kind === kind && literal.text === text);
    const literal = known ?? { kind, text, items: [], foundIn: 0 };
    change(literal.items);
    if (known && literal.items.length > 0) return;

    const others = state.literals?.filter((other) => other !== literal) ?? [];
    if (known) this.literals.delete(literal);
    else this.literals.add(literal);
    state.literals = !known ? [...others, literal] : others.length > 0 ? others : null;
    for (
      path.pop();
      path.length > 0 && !state.literals && !state.children;
      state = path.pop() as State<Item>
    ) {
      path.at(-1)?.removeChild(state);
    }
    if (kind === "contains" || kind === "anyCase") this.floating += known ? -1 : 1;
    this.longest = Math.max(this.longest, text.length);
    this.version++;
    this.rows = [];
  }

  search(text: string, found: (items: Item[]) => void): void {
    const { longest } = this;
    if (this.literals.size <= FEW) {
      for (const { kind, text: part, items } of this.literals) {
        if (kind === "anyCase" || (kind === "contains" ? text.includes(part) : text[kind](part)))
          found(items);
      }
    } else if (this.floating === 0 && text.length > 4 * longest) {
      this.scan(text.slice(0, longest) + text.slice(-longest), found);
    } else this.scan(text, found);
  }

  private scan(text: string, found: (items: Item[]) => void): void {
    this.searches++;
    if (this.rows.length === 0) this.clearTable();
    let row = 1;
    let { table } = this;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      let entry = code < COLUMNS ? (table[row * COLUMNS + code] as number) : 0;
      if (entry === 0) {
        entry = this.learn(row, code);
        table = this.table;
      }
      row = entry >> 1;
      if (entry & 1) this.report(this.rows[row] as State<Item>, text, at + 1, found);
    }
    this.report(this.step(this.rows[row] as State<Item>, END), text, text.length, found);
  }

  private report(state: State<Item>, text: string, end: number, found: (items: Item[]) => void): void {
    for (let { output } = state; output !== null; output = (output.failure as State<Item>).output) {
      for (const literal of output.literals as Literal<Item>[]) {
        if (literal.foundIn === this.searches) continue;
        if (literal.kind !== "anyCase" && !text.endsWith(literal.text, end)) continue;
        literal.foundIn = this.searches;
        found(literal.items);
      }
    }
  }

  /** Row 1 is where a text starts. */
  private clearTable(): void {
    this.table = new Uint16Array(FIRST_ROWS * COLUMNS);
    this.rows = [this.root];
    this.rowOf(this.step(this.root, START));
  }

  private learn(row: number, code: number): number {
    const next = this.step(this.rows[row] as State<Item>, foldCase(code));
    const full = this.rows.length === MOST_ROWS;
    if (full) this.clearTable();
    const entry = 2 * this.rowOf(next) + (next.output === null ? 0 : 1);
    if (code < COLUMNS && !full) this.table[row * COLUMNS + code] = entry;
    return entry;
  }

  private rowOf(state: State<Item>): number {
    if (state.row > 0 && this.rows[state.row] === state) return state.row;
    state.row = this.rows.push(state) - 1;
    if (state.row * COLUMNS === this.table.length) {
      const larger = new Uint16Array(2 * this.table.length);
      larger.set(this.table);
      this.table = larger;
    }
    return state.row;
  }

  /** The state after a symbol. Like `from`, it is linked, and so is every state that its links lead to. */
  private step(from: State<Item>, symbol: number): State<Item> {
    let unlinked: State<Item>[] | undefined;
    let next = this.root;
    for (let state: State<Item> | null = from; state !== null; state = state.failure) {
      const child = state.child(symbol);
      if (child === undefined) continue;
      if (child.linkedIn === this.version) {
        next = child;
        break;
      }
      unlinked ??= [];
      unlinked.push(child);
    }
    for (let child = unlinked?.pop(); child !== undefined; child = unlinked?.pop()) {
      child.failure = next;
      child.output = child.literals === null ? next.output : child;
      child.linkedIn = this.version;
      next = child;
    }
    return next;
  }
}
