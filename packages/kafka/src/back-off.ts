const FIRST_MS = 10;
const LONGEST_MS = 3000;

/** The wait after a failed attempt, counted from 0. Jitter keeps workers from returning all at once. */
export function backOff(attempt: number): number {
  return Math.min(FIRST_MS * 2 ** attempt, LONGEST_MS) * (0.5 + Math.random() / 2);
}
