import { keyText } from "@weir/conditions";

export interface ResultFilter {
  rule?: readonly string[];
  key?: readonly string[];
  type?: readonly string[];
}

/** Tests a result's JSON. Without a filter, nothing is parsed. */
export function passes({ rule, key, type }: ResultFilter, json: string): boolean {
  if (!rule && !key && !type) return true;
  const result = JSON.parse(json) as { type: string; rule?: string; key?: unknown };
  const among = (wanted: readonly string[], text: string | undefined) =>
    text !== undefined && wanted.includes(text);
  return (
    (!type || among(type, result.type)) &&
    (!rule || among(rule, result.rule)) &&
    (!key || [result.key].flat().some((part) => among(key, keyText(part))))
  );
}
