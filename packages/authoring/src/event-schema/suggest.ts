import { didYouMean } from "@weir/rule-schema";

/** The nearest name or value. One that looks the very same needs its difference said. */
export function suggest(word: string, known: readonly string[]): string | undefined {
  if (!known.some((other) => other.normalize() === word.normalize())) return didYouMean(word, known);
  const [mine, theirs] = word === word.normalize() ? ["NFC", "NFD"] : ["NFD", "NFC"];
  return `One looks the same, but its accents are in Unicode form ${theirs}, and these in ${mine}. Save both as the events are.`;
}
