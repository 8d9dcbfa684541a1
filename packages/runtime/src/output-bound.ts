/**
 * Results refer to their events, so they are small until they are serialised: 200 events of 1 kB can make
 * 20,000 matches of a gigabyte. Only repeats count against the bound. An event's first appearance is no
 * larger than what the engine held already, so a million deadlines that fall together all come through.
 */
import type { ErrorResult, MatchResult, Result, TimeoutResult } from "@weir/engine";
import { weigh } from "@weir/events";

/** So few events are bounded well enough by the limit on one event's size, and need no weighing. */
const FEW_EVENTS = 16;
const LARGE_META = 1024;

type Found = MatchResult | TimeoutResult;

interface Account {
  first: Found;
  bytes: number;
  spent: number;
  dropped: number;
}

const isFound = (result: Result): result is Found => result.type === "match" || result.type === "timeout";

/** Drops the last results of the rules and keys that repeat the most, and reports each in one error. */
export function boundOutput(results: Result[], limit: number): Result[] {
  if (holdFewEvents(results) || weigh(results, limit) <= limit) return results;
  const accounts = new Map<string, Account>();
  const weights = new Map<unknown, number>();
  const charges = results.map((result) => {
    if (!isFound(result)) return undefined;
    const name = `${result.rule} ${nameOfKey(result.key)}`;
    const account = accounts.get(name) ?? { first: result, bytes: 0, spent: 0, dropped: 0 };
    accounts.set(name, account);
    const bytes = repeatedBytes(result, weights);
    account.bytes += bytes;
    return { account, bytes };
  });
  const share = fairShare([...accounts.values()], limit);
  const kept = results.filter((_, index) => {
    const charge = charges[index];
    if (!charge || charge.bytes === 0) return true;
    charge.account.spent += charge.bytes;
    if (charge.account.spent > share) charge.account.dropped++;
    return charge.account.spent <= share;
  });
  for (const account of accounts.values()) if (account.dropped > 0) kept.push(errorFor(account, limit));
  return kept;
}

/** A host's function can make a BigInt, which `JSON.stringify` refuses. */
export function nameOfKey(key: unknown): string {
  if (typeof key !== "object") return String(key);
  return JSON.stringify(key, (_, part) => (typeof part === "bigint" ? String(part) : part));
}

function holdFewEvents(results: readonly Result[]): boolean {
  let count = results.length;
  for (let at = 0; at < results.length && count <= FEW_EVENTS; at++) {
    const result = results[at] as Result;
    if (isFound(result)) for (const step in result.events) count += result.events[step]?.length ?? 0;
  }
  return count <= FEW_EVENTS;
}

function repeatedBytes({ events, output, meta }: Found, weights: Map<unknown, number>): number {
  let bytes = 0;
  let repeats = false;
  const charge = (part: unknown): boolean => {
    const known = weights.get(part);
    if (known === undefined) weights.set(part, weigh(part));
    else bytes += known;
    return known !== undefined;
  };
  for (const step in events) for (const event of events[step] ?? []) repeats = charge(event) || repeats;
  // What is selected from repeated events repeats too. A small `meta` is just part of a result's frame.
  if (repeats && output) bytes += weigh(output);
  if (meta && (weights.get(meta) ?? weigh(meta)) > LARGE_META) charge(meta);
  return bytes;
}

/** The largest allowance under which all accounts together stay within `limit`. */
function fairShare(accounts: readonly Account[], limit: number): number {
  const sizes = Float64Array.from(accounts, ({ bytes }) => bytes).sort();
  let left = limit;
  for (const [index, size] of sizes.entries()) {
    const share = left / (sizes.length - index);
    if (size > share) return share;
    left -= size;
  }
  return Number.POSITIVE_INFINITY;
}

function errorFor({ first: { rule, key }, dropped }: Account, limit: number): ErrorResult {
  const message =
    `The results of one moment would repeat more than ${limit} bytes of events, so ${dropped} of the rule ` +
    `"${rule}" were dropped. Let the rule report less with afterMatch or suppress, or raise --output-bytes.`;
  return { type: "error", code: "budget-exceeded", message, rule, key, count: dropped };
}
