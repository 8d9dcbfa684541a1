/** Sets of text rules in one engine, beside a plain loop over the same rules. */
import { speedRows } from "../compare.mjs";

export async function run({ scale }) {
  return [
    ...speedRows("Crawler patterns", "crawlers", scale, { loop: 10 }),
    ...speedRows("Rich regular expressions", "rich-regexes", scale, { loop: 1 }),
    ...speedRows("Rules in any case", "any-case", scale, { loop: 20 }),
  ];
}
