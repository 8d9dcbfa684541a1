const FARTHEST_TIME = 8_640_000_000_000_000n;

/** Nanoseconds since 1970 as ISO 8601 in UTC, with three, six or nine decimals. Undefined out of a date's range. */
export function isoFromNanoseconds(nanoseconds: bigint): string | undefined {
  const below = ((nanoseconds % 1_000_000n) + 1_000_000n) % 1_000_000n;
  const milliseconds = (nanoseconds - below) / 1_000_000n;
  if (milliseconds > FARTHEST_TIME || milliseconds < -FARTHEST_TIME) return undefined;
  const iso = new Date(Number(milliseconds)).toISOString();
  if (below === 0n) return iso;
  return `${iso.slice(0, -1)}${String(below).padStart(6, "0").replace(/000$/, "")}Z`;
}

/** Undefined out of a date's range. */
export function isoFromMilliseconds(milliseconds: number): string | undefined {
  return Math.abs(milliseconds) <= 8.64e15 ? new Date(milliseconds).toISOString() : undefined;
}
