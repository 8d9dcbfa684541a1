import { type Expression, type HostFunctions, keyReader, keyText } from "@weir/conditions";
import { type RuleDocument, readKey } from "@weir/rule-schema";

/** A key's text as the trace gives it: of several parts, a JSON array of their texts. */
export function textOfKey(values: readonly unknown[]): string | null {
  const texts = values.map((value) => keyText(value));
  if (texts.length === 0 || texts.includes(undefined)) return null;
  return texts.length === 1 ? (texts[0] ?? null) : JSON.stringify(texts);
}

/** Reads the key of an event that the engine gave none, since it was late or filtered out. */
export function keyTextReader(
  rule: RuleDocument,
  expressions: ReadonlyMap<string, Expression>,
  functions: HostFunctions | undefined,
): (event: object, time: number | null) => string | null {
  let readers: ReturnType<typeof keyReader>[] | undefined;
  return (event, time) => {
    try {
      readers ??= readKey(rule).parts.map((part) => keyReader(part, expressions, { functions }));
      return textOfKey(readers.map((read) => read(event, time ?? undefined)));
    } catch {
      // The key reads a shared list, which only the engine holds, or a host's function cannot take this event.
      return null;
    }
  };
}
