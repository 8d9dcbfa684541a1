import { type Diagnostic, didYouMean } from "@weir/rule-schema";
import type { ImportCode } from "./codes.ts";

/** A JSON pointer into the source, or a span inside the string there. */
export type SourcePlace = string | Required<Pick<Diagnostic, "path" | "span">>;

export type SourceObject = Readonly<Record<string, unknown>>;

/** A rule as a converter leaves it: not validated yet, and with a wish for an id. */
export interface Draft {
  name: string | undefined;
  body: Record<string, unknown>;
}

/** Below the limits of a rule, so that the fault is reported where the source has it. */
export const DEEPEST_SOURCE = 200;

/** What the conversion of one rule has to say, and where the parts of its result came from. */
export class Findings {
  readonly diagnostics: Diagnostic[] = [];
  /** From a pointer into the converted rule to one into the source. */
  readonly origins = new Map<string, string>();
  /** The node being converted. */
  step: string | undefined;
  private readonly said = new Set<string>();

  get failed(): boolean {
    return this.diagnostics.some(({ severity }) => severity === "error");
  }

  invalid(place: SourcePlace, message: string, fix?: string): undefined {
    return this.add("import-invalid-source", place, message, fix);
  }

  unsupported(place: SourcePlace, message: string, fix?: string): undefined {
    return this.add("import-unsupported", place, message, fix);
  }

  differs(place: SourcePlace, message: string, fix?: string): undefined {
    return this.add("import-differs", place, message, fix);
  }

  tooDeep(place: SourcePlace): undefined {
    return this.unsupported(place, `This is nested more than ${DEEPEST_SOURCE} deep.`, "Flatten it.");
  }

  /** What `table` gives for a constant of the source format. */
  lookUp<Value>(
    table: Readonly<Record<string, Value>>,
    value: unknown,
    path: string,
    what: string,
  ): Value | undefined {
    if (typeof value === "string" && Object.hasOwn(table, value)) return table[value];
    const names = Object.keys(table);
    const fix = (typeof value === "string" && didYouMean(value, names)) || `Use one of ${names.join(", ")}.`;
    return this.invalid(
      path,
      value == null ? `The ${what} is missing.` : `${shown(value)} is no known ${what}.`,
      fix,
    );
  }

  add(code: ImportCode, place: SourcePlace, message: string, fix?: string): undefined {
    const diagnostic: Diagnostic = {
      severity: code === "import-differs" ? "warning" : "error",
      code,
      message,
      ...(typeof place === "string" ? { path: place } : place),
      ...(this.step !== undefined && { step: this.step }),
      ...(fix !== undefined && { fix }),
    };
    const identity = JSON.stringify(diagnostic);
    if (!this.said.has(identity)) this.diagnostics.push(diagnostic);
    this.said.add(identity);
  }
}

/** A value of the source in a message. */
export function shown(value: unknown): string {
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "A list" : "An object";
  return typeof value === "string"
    ? JSON.stringify(value.length > 120 ? `${value.slice(0, 119)}…` : value)
    : String(value);
}
