import type { ListItem } from "@weir/rule-schema";
import { equals } from "../values/compare.ts";
import { toNumber } from "../values/number.ts";
import { ItemSet } from "./item-set.ts";
import { createSearch, type Follower, type Search, type TextSearch, tally } from "./searches.ts";

/** The items that are text and spell a number, by that number: `7 == "7.0"`, though `"7" != "7.0"`. */
class Spellings implements Follower {
  private readonly texts = new Map<number, string[]>();

  add(text: string): void {
    const number = toNumber(text);
    if (number !== undefined && !this.texts.get(number)?.push(text)) this.texts.set(number, [text]);
  }

  remove(text: string): void {
    const number = toNumber(text);
    if (number === undefined) return;
    const others = this.texts.get(number)?.filter((each) => each !== text) ?? [];
    if (others.length === 0) this.texts.delete(number);
    else this.texts.set(number, others);
  }

  has(value: unknown, number: number): boolean {
    return this.texts.get(number)?.some((text) => equals(value, text)) ?? false;
  }
}

/**
 * A set of values that can be changed in place. An index for a kind of test is built when that test is first
 * made, and then follows each change.
 */
export class ValueList {
  private values = new ItemSet();
  private numbers = 0;
  private array: ListItem[] | undefined;
  private spellings: Spellings | undefined;
  private searches: Partial<Record<TextSearch, Search>> = {};
  private readonly images = new Map<string, ValueList>();
  private followers: Follower<ListItem>[] = [];
  private readonly trusted: boolean;

  /** `trusted` says that validation has seen the items, as it has those of a list that is written in a rule. */
  constructor(items: Iterable<ListItem> = [], { trusted = false } = {}) {
    this.trusted = trusted;
    this.add(items);
  }

  get size(): number {
    return this.values.all.size;
  }

  /** Each item once, in the order of adding. A later change leaves the array as it is. */
  items(): readonly ListItem[] {
    this.array ??= [...this.values.all];
    return this.array;
  }

  /** Whether the value is `==` to an item. */
  has(value: unknown): boolean {
    if (this.values.has(value)) return true;
    const isText = typeof value === "string";
    const number = isText && this.numbers === 0 ? undefined : toNumber(value);
    if (number === undefined) return false;
    if (typeof value !== "number" && this.values.has(number) && equals(value, number)) return true;
    if (isText || this.numbers === this.values.all.size) return false;
    this.spellings ??= this.followTexts(new Spellings());
    return this.spellings.has(value, number);
  }

  search(search: TextSearch): Search {
    this.searches[search] ??= this.followTexts(createSearch(search, this.values, this.trusted));
    return this.searches[search];
  }

  /** The list of what `change` makes of each item, without the nulls. `name` tells one `change` from another. */
  mapped(name: string, change: (item: ListItem) => ListItem | null): ValueList {
    const known = this.images.get(name);
    if (known) return known;
    const image = new ValueList();
    const sources = new Map<ListItem, number>();
    this.images.set(name, image);
    this.follow({
      add(item) {
        const changed = change(item);
        if (changed !== null && tally(sources, changed, 1) === 1) image.add([changed]);
      },
      remove(item) {
        const changed = change(item);
        if (changed !== null && tally(sources, changed, -1) === 0) image.remove([changed]);
      },
    });
    return image;
  }

  /** Returns how many were new. */
  add(items: Iterable<ListItem>): number {
    const before = this.size;
    for (const item of items) {
      if (!this.values.add(item)) continue;
      if (typeof item === "number") this.numbers++;
      this.array = undefined;
      for (const follower of this.followers) follower.add(item);
    }
    this.values.ensureFilter();
    return this.size - before;
  }

  /** Takes out exactly these items, so removing 7 leaves "7". Returns how many were there. */
  remove(items: Iterable<ListItem>): number {
    const before = this.size;
    for (const item of items) {
      if (!this.values.all.delete(item)) continue;
      if (typeof item === "number") this.numbers--;
      this.array = undefined;
      for (const follower of this.followers) follower.remove(item);
    }
    return before - this.size;
  }

  replace(items: Iterable<ListItem>): void {
    this.values = new ItemSet();
    this.numbers = 0;
    this.array = undefined;
    this.spellings = undefined;
    this.searches = {};
    this.images.clear();
    this.followers = [];
    this.add(items);
  }

  private follow(follower: Follower<ListItem>): void {
    for (const item of this.values.all) follower.add(item);
    this.followers.push(follower);
  }

  private followTexts<Index extends Follower>(index: Index): Index {
    this.follow({
      add: (item) => typeof item === "string" && index.add(item),
      remove: (item) => typeof item === "string" && index.remove(item),
    });
    return index;
  }
}
