/** From this length V8 makes a slice point into its whole chunk, which a kept event would then keep alive. */
const SHORTEST_SLICE = 13;

/** A part of a line, as a string that holds on to nothing else. */
export function ownCopy(text: string): string {
  return text.length < SHORTEST_SLICE ? text : ` ${text}`.slice(1);
}
