export interface Span {
  start: number;
  end: number;
}

export interface Token extends Span {
  type: "number" | "text" | "pattern" | "name" | "symbol" | "end";
  /** As written. */
  text: string;
}

/** Ends the conversion of an expression. */
export class AviatorFault extends Error {
  readonly kind: "invalid" | "unsupported";
  readonly span: Span;
  readonly fix: string | undefined;

  constructor(kind: AviatorFault["kind"], { start, end }: Span, message: string, fix?: string) {
    super(message);
    this.kind = kind;
    this.span = { start, end };
    this.fix = fix;
  }
}

const SPACE = /(?:\s+|##.*)*/y;
const FORMS = [
  ["number", /0[xX][\da-fA-F]+|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?[NM]?/y],
  ["name", /[\p{ID_Start}_$][\p{ID_Continue}$]*(?:\.[\p{ID_Continue}$]+)*/uy],
  ["symbol", /===?|!==?|=~|<=|>=|&&|\|\||\*\*|<<|>>>?|->|./suy],
] as const;

/** Of the text or pattern that opens at `start`. */
function endOfQuoted(source: string, start: number): number {
  for (let index = start + 1; index < source.length; index++) {
    if (source[index] === "\\") index++;
    else if (source[index] === source[start]) return index + 1;
  }
  throw new AviatorFault("invalid", { start, end: source.length }, `This ${source[start]} is never closed.`);
}

function endOfMatch(pattern: RegExp, source: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(source) ? pattern.lastIndex : start;
}

/** The token after `previous`. A slash opens a pattern only after `=~`. */
export function nextToken(source: string, previous?: Token): Token {
  const start = endOfMatch(SPACE, source, previous?.end ?? 0);
  const token = (type: Token["type"], end: number): Token => ({
    type,
    text: source.slice(start, end),
    start,
    end,
  });
  if (source[start] === '"' || source[start] === "'") return token("text", endOfQuoted(source, start));
  if (source[start] === "/" && previous?.text === "=~") return token("pattern", endOfQuoted(source, start));
  for (const [type, form] of FORMS) {
    const end = endOfMatch(form, source, start);
    if (end > start) return token(type, end);
  }
  return token("end", start);
}
