/** Indexes that tell whether a text fits any item of a list, without trying each item. Items come and go singly. */

import { DEFAULT_RULE_LIMITS } from "@weir/rule-schema";
import { parseAddress, rangeOf } from "../functions/cidr.ts";
import { compileWildcard, wildcardPieces } from "../functions/wildcard.ts";
import { compileRegex, type TextTest } from "../regex/compile.ts";

export type TextSearch = "contains" | "startsWith" | "endsWith" | "matches" | "wildcard" | "inCidr";

/** Follows the items of a list. It is never given one twice, nor asked to remove one that it lacks. */
export interface Follower<Item = string> {
  add(item: Item): void;
  remove(item: Item): void;
}

export interface Search extends Follower {
  test(text: string): boolean;
}

/** Returns the new count. */
export function tally<Key>(counts: Map<Key, number>, key: Key, change: 1 | -1): number {
  const count = (counts.get(key) ?? 0) + change;
  if (count === 0) counts.delete(key);
  else counts.set(key, count);
  return count;
}

type Items = Pick<ReadonlySet<string>, "has">;

/** Looks up the text's own start or end, once for each length that the items have. */
function affixes(items: Items, cut: (text: string, length: number) => string): Search {
  const lengths = new Map<number, number>();
  return {
    add: (item) => tally(lengths, item.length, 1),
    remove: (item) => tally(lengths, item.length, -1),
    test(text) {
      for (const length of lengths.keys())
        if (length <= text.length && items.has(cut(text, length))) return true;
      return false;
    },
  };
}

/** An item is filed under a hash of its first characters, up to this many. */
const HEAD = 4;
const extend = (hash: number, code: number): number => (Math.imul(hash, 0x1000193) + code + 1) & 0xfffff;

/** Finds the items that occur in a text. At each position, only the lengths filed under its head are looked up. */
class Occurrences {
  /** A length stays after its last item has gone, which costs a look-up and no more. */
  private readonly lengths = new Map<number, number[]>();
  /** Bit n is set if an item's head has n characters. */
  private headSizes = 0;

  add(item: string): void {
    const size = Math.min(HEAD, item.length);
    let hash = 0;
    for (let at = 0; at < size; at++) hash = extend(hash, item.charCodeAt(at));
    this.headSizes |= 1 << size;
    const lengths = this.lengths.get(hash);
    if (lengths === undefined) this.lengths.set(hash, [item.length]);
    else if (!lengths.includes(item.length)) lengths.push(item.length);
  }

  /** Offers every part of the text that may be an item, until one is accepted. */
  some(text: string, accepts: (part: string) => boolean): boolean {
    if (this.headSizes & 1 && accepts("")) return true;
    for (let start = 0; start < text.length; start++) {
      let hash = 0;
      for (let size = 1; size <= HEAD && start + size <= text.length; size++) {
        hash = extend(hash, text.charCodeAt(start + size - 1));
        const lengths = this.headSizes & (1 << size) ? this.lengths.get(hash) : undefined;
        if (lengths === undefined) continue;
        for (const length of lengths)
          if (start + length <= text.length && accepts(text.slice(start, start + length))) return true;
      }
    }
    return false;
  }
}

function parts(items: Items): Search {
  const occurrences = new Occurrences();
  const isItem = (part: string) => items.has(part);
  return {
    add: (item) => occurrences.add(item),
    remove() {},
    test: (text) => occurrences.some(text, isItem),
  };
}

/** A pattern is tried only on a text that contains the piece under which it is filed. */
function wildcards(): Search {
  const occurrences = new Occurrences();
  const byPiece = new Map<string, string[]>();
  const compiled = new Map<string, TextTest>();
  const crowdAt = (piece: string): number => byPiece.get(piece)?.length ?? 0;
  const fits = (pattern: string, text: string): boolean => {
    if (!compiled.has(pattern)) compiled.set(pattern, compileWildcard(pattern));
    return (compiled.get(pattern) as TextTest)(text);
  };
  return {
    add(pattern) {
      // The piece that the fewest others have, since thousands of patterns may share one long folder name.
      const [piece = ""] = wildcardPieces(pattern).sort(
        (a, b) => crowdAt(a) - crowdAt(b) || b.length - a.length,
      );
      occurrences.add(piece);
      if (!byPiece.get(piece)?.push(pattern)) byPiece.set(piece, [pattern]);
    },
    remove(pattern) {
      compiled.delete(pattern);
      for (const piece of [...wildcardPieces(pattern), ""]) {
        const others = byPiece.get(piece)?.filter((each) => each !== pattern) ?? [];
        if (others.length === 0) byPiece.delete(piece);
        else byPiece.set(piece, others);
      }
    },
    test(text) {
      let tried: Set<string> | undefined;
      return occurrences.some(text, (piece) => {
        const patterns = byPiece.get(piece);
        if (patterns === undefined || tried?.has(piece)) return false;
        tried = (tried ?? new Set()).add(piece);
        return patterns.some((pattern) => fits(pattern, text));
      });
    },
  };
}

/** Regular expressions have no index: each is compiled once, and tried in turn. */
function patterns(sizeLimit: number): Search {
  const tests = new Map<string, TextTest>();
  return {
    add(pattern) {
      const test = compileRegex(pattern, sizeLimit);
      if (typeof test === "function") tests.set(pattern, test);
    },
    remove: (pattern) => tests.delete(pattern),
    test(text) {
      for (const test of tests.values()) if (test(text)) return true;
      return false;
    },
  };
}

function prefixOf(groups: readonly number[], bits: number): string {
  const kept = groups.slice(0, Math.ceil(bits / 16));
  if (bits % 16 !== 0) kept.push((kept.pop() as number) >> (16 - (bits % 16)));
  return String.fromCharCode(...kept);
}

/** Looks up the address once for each length of prefix that the ranges have. */
function ranges(): Search {
  const byBits = new Map<number, Map<string, number>>();
  const change = (item: string, by: 1 | -1): void => {
    const range = rangeOf(item);
    if (range === null) return;
    const prefixes = byBits.get(range.bits) ?? new Map<string, number>();
    tally(prefixes, prefixOf(range.groups, range.bits), by);
    if (prefixes.size === 0) byBits.delete(range.bits);
    else byBits.set(range.bits, prefixes);
  };
  return {
    add: (item) => change(item, 1),
    remove: (item) => change(item, -1),
    test(text) {
      const address = parseAddress(text);
      if (address === undefined) return false;
      for (const [bits, prefixes] of byBits) if (prefixes.has(prefixOf(address, bits))) return true;
      return false;
    },
  };
}

/** An empty index. `trusted` says that validation has held the regular expressions to the limit in force. */
export function createSearch(search: TextSearch, items: Items, trusted: boolean): Search {
  switch (search) {
    case "startsWith":
      return affixes(items, (text, length) => text.slice(0, length));
    case "endsWith":
      return affixes(items, (text, length) => text.slice(text.length - length));
    case "contains":
      return parts(items);
    case "wildcard":
      return wildcards();
    case "matches":
      return patterns(trusted ? Infinity : DEFAULT_RULE_LIMITS.regexSize);
    case "inCidr":
      return ranges();
  }
}
