export const EXIT_FAILED = 1;
export const EXIT_USAGE = 2;

/** Flags or arguments that cannot work. */
export class UsageError extends Error {}

/** Prints the cause alone. A stack helps only whoever debugs Weir, who can ask with WEIR_DEBUG. */
export function reportFailure(error: unknown): void {
  const text = error instanceof Error ? (process.env.WEIR_DEBUG ? error.stack : error.message) : error;
  process.stderr.write(`weir: ${text}\n`);
  process.exitCode = error instanceof UsageError ? EXIT_USAGE : EXIT_FAILED;
}
