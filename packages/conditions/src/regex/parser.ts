/** RE2's syntax to a tree. Only whether a text matches is ever asked, so captures and laziness leave no trace. */
import {
  type CharacterTest,
  type ClassPart,
  classTest,
  PERL_CLASSES,
  POSIX_CLASSES,
  rangeSource,
  unicodeClass,
} from "./characters.ts";

/** `^` and `$` are the edges of a line, and `A` and `z` those of the text. */
export type Assertion = "^" | "$" | "A" | "z" | "b" | "B";

export type RegexNode =
  /** `literal` is set where it takes exactly one character. */
  | { kind: "character"; test: CharacterTest; literal?: string }
  | { kind: "assertion"; assertion: Assertion }
  | { kind: "sequence" | "choice"; parts: RegexNode[] }
  | { kind: "repeat"; part: RegexNode; min: number; max: number };

/** The most that a count can be, also when counts are nested, and the deepest that groups can lie. */
const MOST = 1000;
const COUNT = /[*+?]|\{(0|[1-9]\d*)(,(0|[1-9]\d*)?)?\}/y;
const CODE_ESCAPE =
  /\\(?:(0[0-7]{0,2}|[1-7][0-7]{1,2})|x([\da-fA-F]{2})|x\{([\da-fA-F]+)\}|([afnrtv])|([^\dA-Za-z\x80-\uffff]))/y;
const GROUP_OPENING = /\(\?P?<(\w+)>|\(\?([imsU]*)(?:-([imsU]+))?([:)])|\((?!\?)/y;

/** Throws a `SyntaxError` that says what is wrong. */
export function parseRegex(pattern: string): RegexNode {
  return new RegexParser(pattern).group(0);
}

/** How often the innermost part is written out. */
function copiesIn(node: RegexNode): number {
  if ("parts" in node) return node.parts.reduce((most, part) => Math.max(most, copiesIn(part)), 1);
  if (node.kind !== "repeat" || node.max === 0) return 1;
  return Math.max(1, node.max === Infinity ? node.min : node.max) * copiesIn(node.part);
}

function choiceOf(parts: RegexNode[]): RegexNode {
  if (parts.length === 1) return parts[0] as RegexNode;
  const tests = parts.flatMap((part) => (part.kind === "character" ? [part.test] : []));
  if (tests.length < parts.length) return { kind: "choice", parts };
  return { kind: "character", test: (code) => tests.some((test) => test(code)) };
}

const sequenceOf = (parts: RegexNode[]): RegexNode =>
  parts.length === 1 ? (parts[0] as RegexNode) : { kind: "sequence", parts };

class RegexParser {
  private readonly pattern: string;
  private readonly names = new Set<string>();
  /** Equal letters share a test, which the automaton then runs once. */
  private readonly letters = new Map<string, RegexNode>();
  private at = 0;
  private flags = "";

  constructor(pattern: string) {
    this.pattern = pattern;
  }

  /** Reads up to the closing bracket, or to the end if `depth` is 0. */
  group(depth: number): RegexNode {
    if (depth > MOST) this.fail("expression nests too deeply", this.at);
    const choices: RegexNode[][] = [[]];
    for (let parts = choices[0] as RegexNode[]; this.at < this.pattern.length; ) {
      if (this.take(/\)/y))
        return depth > 0 ? choiceOf(choices.map(sequenceOf)) : this.fail("unexpected )", 0);
      if (this.take(/\|/y)) {
        parts = [];
        choices.push(parts);
      } else if (!this.repeat(parts)) {
        this.atom(parts, depth);
      }
    }
    return depth > 0 ? this.fail("missing closing )", 0) : choiceOf(choices.map(sequenceOf));
  }

  private take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.at;
    const found = token.exec(this.pattern);
    if (found) this.at = token.lastIndex;
    return found;
  }

  private fail(what: string, start: number, end = this.at): never {
    throw new SyntaxError(`${what}: \`${this.pattern.slice(start, end)}\``);
  }

  /** Applies a count, if one comes next, to the last of the parts. */
  private repeat(parts: RegexNode[]): boolean {
    const start = this.at;
    const [sign, least, comma, most] = this.take(COUNT) ?? [];
    if (sign === undefined) return false;
    this.take(/\?/y);
    const min = Number(least ?? sign === "+");
    const max = sign === "?" ? 1 : least === undefined || comma ? Number(most ?? Infinity) : min;
    const part = parts.pop() ?? this.fail("missing argument to repetition operator", start);
    const node: RegexNode = { kind: "repeat", part, min, max };
    if (min > max || (least !== undefined && copiesIn(node) > MOST) || Number(most) > MOST)
      this.fail("invalid repeat count", start);
    if (this.take(COUNT)) this.fail("invalid nested repetition operator", start);
    parts.push(node);
    return true;
  }

  private atom(parts: RegexNode[], depth: number): void {
    const { flags } = this;
    const next = this.pattern[this.at];
    if (next === "(") {
      if (!this.openGroup()) return;
      parts.push(this.group(depth + 1));
      this.flags = flags;
      return;
    }
    const [, edge, escaped, quoted] = this.take(/([$^])|\\([AbBz])|\\Q(.*?)(?:\\E|$)/sy) ?? [];
    if (edge || escaped) {
      const assertion = escaped ?? (flags.includes("m") ? edge : edge === "^" ? "A" : "z");
      parts.push({ kind: "assertion", assertion: assertion as Assertion });
    } else if (quoted !== undefined) {
      for (const character of quoted) parts.push(this.letter(character.codePointAt(0) as number));
    } else if (this.take(/\./y)) {
      parts.push({ kind: "character", test: flags.includes("s") ? isAnything : isOnLine });
    } else if (next === "[") {
      parts.push({ kind: "character", test: this.bracketed() });
    } else {
      const part = this.escapedClass();
      parts.push(part ? { kind: "character", test: this.testOf([part]) } : this.letter(this.code()));
    }
  }

  /** False if the brackets only set flags. */
  private openGroup(): boolean {
    const start = this.at;
    const found =
      this.take(GROUP_OPENING) ?? this.fail("invalid or unsupported Perl syntax", start, start + 4);
    const [, name, set = "", cleared = "", ending] = found;
    if (name !== undefined && this.names.size === this.names.add(name).size)
      this.fail("duplicate capture group name", start);
    this.flags = [..."ims"]
      .filter((flag) => (this.flags + set).includes(flag) && !cleared.includes(flag))
      .join("");
    return ending !== ")";
  }

  private testOf(parts: ClassPart[]): CharacterTest {
    return classTest(parts, this.flags.includes("i"));
  }

  private letter(code: number): RegexNode {
    const literal = String.fromCodePoint(code);
    const folds = this.flags.includes("i") && (code > 127 || /[a-z]/i.test(literal));
    const name = `${literal}${folds}`;
    const node: RegexNode =
      this.letters.get(name) ??
      (folds
        ? { kind: "character", test: this.testOf([{ source: rangeSource(code, code), negated: false }]) }
        : { kind: "character", test: (other) => other === code, literal });
    this.letters.set(name, node);
    return node;
  }

  /** One character, written as itself or as an escape. */
  private code(): number {
    const start = this.at;
    const plain = this.take(/[^\\]/uy);
    if (plain) return plain[0].codePointAt(0) as number;
    const [, octal, short, long, control, sign] = this.take(CODE_ESCAPE) ?? [];
    if (sign !== undefined) return sign.charCodeAt(0);
    if (control !== undefined) return "\x07\f\n\r\t\v".charCodeAt("afnrtv".indexOf(control));
    const code = octal === undefined ? Number.parseInt(short ?? long ?? "", 16) : Number.parseInt(octal, 8);
    return code <= 0x10ffff ? code : this.fail("invalid escape sequence", start, start + 2);
  }

  /** `\d` and its like, and `\p{…}`. */
  private escapedClass(): ClassPart | undefined {
    const start = this.at;
    const [, perl, sign, caret, long, short] =
      this.take(/\\([dswDSW])|\\([pP])(?:\{(\^?)([^}]*)\}|(.?))/sy) ?? [];
    if (perl) return { source: PERL_CLASSES[perl.toLowerCase()] as string, negated: perl < "a" };
    if (!sign) return undefined;
    const source = unicodeClass(long ?? short ?? "") ?? this.fail("invalid character class range", start);
    return { source, negated: (sign === "P") !== (caret === "^") };
  }

  private posixClass(): ClassPart | undefined {
    const start = this.at;
    const [, caret, name] = this.take(/\[(?=:)(?::(\^?)(.*?))??:\]/sy) ?? [];
    if (this.at === start) return undefined;
    const source = POSIX_CLASSES.get(name ?? "") ?? this.fail("invalid character class range", start);
    return { source, negated: caret === "^" };
  }

  private bracketed(): CharacterTest {
    const start = this.at;
    const negated = this.take(/\[\^?/y)?.[0] === "[^";
    const ranges: ClassPart = { source: "", negated: false };
    const parts = [ranges];
    // A `]` that comes first is a member, and closes nothing.
    do {
      if (this.at >= this.pattern.length) this.fail("missing closing ]", start);
      const from = this.at;
      const part = this.posixClass() ?? this.escapedClass();
      if (part) {
        parts.push(part);
        continue;
      }
      const low = this.code();
      const high = this.take(/-(?=[^\]])/y) ? this.code() : low;
      if (high < low) this.fail("invalid character class range", from);
      ranges.source += rangeSource(low, high);
    } while (!this.take(/\]/y));
    const test = this.testOf(parts);
    return negated ? (code) => !test(code) : test;
  }
}

const isAnything: CharacterTest = () => true;
const isOnLine: CharacterTest = (code) => code !== 10;
