import { keyText, plainPathReader } from "@weir/conditions";
import type { RuleDocument } from "@weir/rule-schema";

/** A key's text as the trace gives it: of several fields, a JSON array of their texts. */
export function textOfKey(values: readonly unknown[]): string | null {
  const texts = values.map((value) => keyText(value));
  if (texts.length === 0 || texts.includes(undefined)) return null;
  return texts.length === 1 ? (texts[0] ?? null) : JSON.stringify(texts);
}

export function keyReader({ keyBy = [] }: RuleDocument): (event: object) => string | null {
  const readers = [keyBy].flat().map((field) => plainPathReader(field));
  return (event) => textOfKey(readers.map((read) => read(event)));
}
