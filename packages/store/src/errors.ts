import { type Diagnostic, type DocumentKind, InvalidRulesError } from "@weir/rule-schema";

/** The rules are valid, but their own `tests` fail. There is a diagnostic for each test that does. */
export class FailedTestsError extends InvalidRulesError {
  constructor(diagnostics: Diagnostic[]) {
    super(diagnostics);
    Object.defineProperty(this, "name", { value: "FailedTestsError" });
  }
}

export class VersionConflictError extends Error {
  override readonly name = "VersionConflictError";
  readonly id: string;
  readonly expected: number;
  /** 0 if the rule does not exist. */
  readonly actual: number;

  constructor(id: string, expected: number, actual: number) {
    const found = actual === 0 ? "does not exist" : `is at version ${actual}`;
    const wanted = expected === 0 ? "a new rule" : `version ${expected}`;
    super(
      `Rule ${JSON.stringify(id)} ${found}, but ${wanted} was expected. Read it again and redo the change.`,
    );
    this.id = id;
    this.expected = expected;
    this.actual = actual;
  }
}

export class RuleInUseError extends Error {
  override readonly name = "RuleInUseError";
  readonly id: string;
  /** The documents that read it: with `from`, or as a list or condition. */
  readonly readers: string[];

  constructor(id: string, readers: string[], kind: DocumentKind = "rule") {
    const names = readers.map((reader) => JSON.stringify(reader)).join(", ");
    super(
      kind === "rule"
        ? `Rule ${JSON.stringify(id)} cannot be removed: it is the "from" of ${names}. Change or remove that first.`
        : `The ${kind} ${JSON.stringify(id)} cannot be removed: it is read by ${names}. Change or remove that first.`,
    );
    this.id = id;
    this.readers = readers;
  }
}

export class RuleNotFoundError extends Error {
  override readonly name = "RuleNotFoundError";
  readonly id: string;
  readonly version: number | undefined;

  constructor(id: string, version?: number, kind: DocumentKind = "rule") {
    super(
      version === undefined
        ? `There is no ${kind} ${JSON.stringify(id)}.`
        : `Rule ${JSON.stringify(id)} has no document at version ${version}. Its history lists the versions.`,
    );
    this.id = id;
    this.version = version;
  }
}

/** Items can be changed only in a list, and only a rule can be enabled. */
export class WrongKindError extends Error {
  override readonly name = "WrongKindError";
  readonly id: string;

  constructor(id: string, actual: DocumentKind, expected: DocumentKind) {
    super(`${JSON.stringify(id)} is a ${actual}, not a ${expected}.`);
    this.id = id;
  }
}

/** For a list or condition whose row or file was deleted, which nothing could refuse. */
export function stillRead(kind: DocumentKind, id: string, reader: string): Diagnostic {
  return {
    severity: "error",
    code: `unknown-${kind}`,
    message: `The ${kind} ${JSON.stringify(id)} is gone, but ${JSON.stringify(reader)} reads it.`,
    path: "",
    rule: id,
    fix: "Put it back, or change or remove what reads it.",
  };
}
