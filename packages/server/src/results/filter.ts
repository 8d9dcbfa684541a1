import { keyText } from "@weir/conditions";

export interface ResultFilter {
  rule?: readonly string[];
  key?: readonly string[];
  type?: readonly string[];
}

/** What a result is searched by. */
export interface Facets {
  type: string;
  rule: string | undefined;
  /** The text of the key, or of each of its parts. */
  keys: string[];
  /** Event time. An error has none, and neither has the match of an untimed record. */
  time: number | undefined;
}

export function facetsOf(json: string): Facets {
  const { type, rule, key, end, time } = JSON.parse(json);
  return {
    type,
    rule,
    keys: [key].flat().flatMap((part) => keyText(part) ?? []),
    time: end ?? time ?? undefined,
  };
}

export function admits({ rule, key, type }: ResultFilter, facets: Facets): boolean {
  return (
    (!type || type.includes(facets.type)) &&
    (!rule || (facets.rule !== undefined && rule.includes(facets.rule))) &&
    (!key || facets.keys.some((part) => key.includes(part)))
  );
}

/** Tests a result's JSON. Without a filter, nothing is parsed. */
export function passes(filter: ResultFilter, json: string): boolean {
  return !(filter.rule || filter.key || filter.type) || admits(filter, facetsOf(json));
}
