import { didYouMean, nearest } from "@weir/rule-schema";

export interface Suggestion {
  fix: string | undefined;
  /** The known word that was probably meant. */
  meant: string;
}

/** The nearest name or value. One that looks the very same needs its difference said. */
export function suggest(word: string, known: readonly string[]): Suggestion | undefined {
  const same = known.find((other) => other.normalize() === word.normalize());
  if (same === undefined) {
    const meant = nearest(word, known);
    return meant === undefined ? undefined : { fix: didYouMean(word, [meant]), meant };
  }
  const [mine, theirs] = word === word.normalize() ? ["NFC", "NFD"] : ["NFD", "NFC"];
  const fix = `One looks the same, but its accents are in Unicode form ${theirs}, and these in ${mine}. Save both as the events are.`;
  return { fix, meant: same };
}
