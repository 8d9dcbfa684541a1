export interface ReadLimits {
  /** Characters in one line, CSV record or element of a JSON array. */
  eventSize: number;
  /** Objects and arrays inside one another in one event. */
  eventDepth: number;
  /** How many times its own size a gzip file may grow to. */
  gzipRatio: number;
}

export const DEFAULT_READ_LIMITS: Readonly<ReadLimits> = {
  eventSize: 4 * 2 ** 20,
  eventDepth: 256,
  gzipRatio: 600,
};

export function raiseHint(limit: keyof ReadLimits): string {
  return `Raise the limit with --limit ${limit}=N.`;
}
