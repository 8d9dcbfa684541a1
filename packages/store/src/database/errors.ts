/** The database could not be opened or reached, or refused a statement. Never holds a password. */
export class DatabaseError extends Error {
  override readonly name: string = "DatabaseError";
  /** The driver's own code, such as `ECONNREFUSED`, `23505`, `ER_DUP_ENTRY` or `SQLITE_FULL`. */
  readonly code: string | undefined;

  constructor(message: string, code?: string) {
    super(message);
    this.code = code;
  }
}

export class BadUrlError extends DatabaseError {}

export class NewerDatabaseError extends DatabaseError {
  override readonly name = "NewerDatabaseError";
}

export function messageOf(error: unknown): string {
  // A host with several addresses fails with an AggregateError whose own message is empty.
  if (error instanceof AggregateError && !error.message) return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}

export function codeOf(error: unknown): string | undefined {
  const { code: general, sqliteCodeName: code = general } = Object(error);
  return typeof code === "string" ? code : undefined;
}
