/** One fault of a rule, or one doubt about it. */
export interface Diagnostic {
  severity: "error" | "warning";
  /** Stable, in kebab case. */
  code: string;
  message: string;
  /** A JSON pointer into the rule. A missing property is reported at the object that lacks it. */
  path: string;
  /** The rule's id. */
  rule?: string;
  /** The name of the step in which the fault lies. */
  step?: string;
  /** UTF-16 offsets inside the string at `path`. */
  span?: { start: number; end: number };
  /** Set when the fault is the property's name and not its value. */
  at?: "key";
  /** What to do about it, as a sentence. */
  fix?: string;
  /** Text that mends the fault if it is put in place of `span`. */
  replacement?: string;
  /** A change to the document that mends the fault. */
  edit?: RuleEdit;
}

export interface RuleEdit {
  /** A few words for a button, such as "Use a window". */
  title: string;
  /** A JSON Patch (RFC 6902). A change inside an expression replaces the whole string. */
  patch: PatchOperation[];
}

export type PatchOperation =
  { op: "add" | "replace"; path: string; value: unknown } | { op: "remove"; path: string };

export type Path = readonly (string | number)[];

/** The JSON pointer (RFC 6901) to a place. */
export function pointer(...parts: Path): string {
  return parts.reduce<string>((text, part) => `${text}/${escaped(part)}`, "");
}

/** The reverse of `pointer`. A part that is all digits becomes a number. */
export function partsOf(path: string): Path {
  const parts = path.split("/").slice(1);
  return parts.map((part) =>
    /^(?:0|[1-9]\d{0,8})$/.test(part) ? Number(part) : part.replaceAll("~1", "/").replaceAll("~0", "~"),
  );
}

function escaped(part: string | number): string | number {
  if (typeof part === "number" || !(part.includes("~") || part.includes("/"))) return part;
  return part.replaceAll("~", "~0").replaceAll("/", "~1");
}

const MOST_ERRORS_IN_MESSAGE = 20;

function describe({ rule, path, message, fix, code }: Diagnostic): string {
  const place = [rule === undefined ? "" : JSON.stringify(rule), path].filter(Boolean).join(" at ");
  return `  ${place && `${place}: `}${message}${fix ? ` ${fix}` : ""} [${code}]`;
}

/** Thrown where rules cannot be used. The message lists the first errors; `diagnostics` holds everything. */
export class InvalidRulesError extends Error {
  override readonly name = "InvalidRulesError";
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    const lines = errors.slice(0, MOST_ERRORS_IN_MESSAGE).map(describe);
    if (errors.length > lines.length) lines.push(`  and ${errors.length - lines.length} more`);
    super(
      [`Invalid rules (${errors.length} ${errors.length === 1 ? "error" : "errors"}):`, ...lines].join("\n"),
    );
    this.diagnostics = diagnostics;
  }
}
