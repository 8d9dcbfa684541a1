import type { DiagnosticCode } from "../codes.ts";
import { type Diagnostic, type Path, pointer, type RuleEdit } from "../diagnostic.ts";
import { isObject } from "../json.ts";
import { COMPOSITE_KINDS, nameOf, patternKey } from "../pattern-tree.ts";

const STEP_ARRAYS = new Set<unknown>(COMPOSITE_KINDS);

/** The name of the innermost step on the way to `path`. */
function stepAt(document: unknown, path: Path): string | undefined {
  if (!isObject(document) || path[0] !== patternKey(document)) return undefined;
  let holder: unknown = document;
  for (let at = 0; (at === 0 || STEP_ARRAYS.has(path[at])) && typeof path[at + 1] === "number"; at += 2) {
    holder = (holder as Record<string, unknown[]>)[path[at] as string]?.[path[at + 1] as number];
  }
  return holder === document ? undefined : nameOf(holder);
}

export function idOf(document: unknown): string | undefined {
  return isObject(document) && typeof document.id === "string" ? document.id : undefined;
}

/** Collects one document's diagnostics, and gives each its rule and step. */
export class Report {
  readonly diagnostics: Diagnostic[] = [];
  readonly #document: unknown;

  constructor(document: unknown) {
    this.#document = document;
  }

  /** The value at `path` is faulty. */
  value(code: DiagnosticCode, path: Path, message: string, fix: string): Diagnostic {
    const diagnostic: Diagnostic = { severity: "error", code, message, path: pointer(...path), fix };
    const rule = idOf(this.#document);
    const step = stepAt(this.#document, path);
    if (rule !== undefined) diagnostic.rule = rule;
    if (step !== undefined) diagnostic.step = step;
    this.diagnostics.push(diagnostic);
    return diagnostic;
  }

  /** The property at `path` should not be there, whatever its value. */
  key(code: DiagnosticCode, path: Path, message: string, fix: string): void {
    this.value(code, path, message, fix).at = "key";
  }

  warning(code: DiagnosticCode, path: Path, message: string, fix: string, edit?: RuleEdit): void {
    const ignored = isObject(this.#document) && this.#document.ignoreWarnings;
    if (Array.isArray(ignored) && ignored.includes(code)) return;
    Object.assign(this.value(code, path, message, fix), { severity: "warning" }, edit && { edit });
  }
}
