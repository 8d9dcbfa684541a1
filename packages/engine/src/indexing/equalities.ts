import { intern, type Scalar, toNumber } from "@weir/conditions";

/** Up to this many texts, comparing is quicker than hashing. */
const FEW = 4;
const NONE: readonly never[] = [];

/** Items by a literal, found as `==` would find them: text that spells a number equals that number. */
export class Equalities<Item> {
  /** Texts and their items in turn, while there are only a few texts. */
  private few: unknown[] | null = null;
  protected items: Map<unknown, Item> | null = null;
  private numbers = 0;
  /** The literals that are text, by the number that they spell. */
  private spellings: Map<number, string[]> | null = null;

  /** The item of this very literal. */
  get(value: unknown): Item | undefined {
    const { few } = this;
    if (few === null) return this.items?.get(value);
    if (typeof value !== "string") return undefined;
    for (let at = 0; at < few.length; at += 2) if (few[at] === value) return few[at + 1] as Item;
    return undefined;
  }

  /** False where `get` has said all, which is the usual case. */
  mayConvert(value: unknown): boolean {
    if (typeof value === "string") return this.numbers > 0;
    return typeof value === "number" ? this.spellings !== null : typeof value === "bigint";
  }

  /** The items of the literals of another type that equal the value. */
  converted(value: unknown): readonly Item[] {
    const number = toNumber(value);
    if (number === undefined) return NONE;
    const items =
      typeof value === "string" ? [] : (this.spellings?.get(number) ?? NONE).map((text) => this.get(text));
    if (typeof value !== "number") items.push(this.get(number));
    return items.filter((item) => item !== undefined);
  }

  set(literal: Scalar, item: Item): void {
    this.items ??= new Map();
    this.items.set(typeof literal === "string" ? intern(literal) : literal, item);
    this.recount(literal, 1);
  }

  delete(literal: Scalar): void {
    this.items?.delete(literal);
    if (this.items?.size === 0) this.items = null;
    this.recount(literal, -1);
  }

  private recount(literal: Scalar, change: 1 | -1): void {
    const entries = this.items !== null && this.items.size <= FEW ? [...this.items] : null;
    this.few = entries?.every(([known]) => typeof known === "string") ? entries.flat() : null;
    const number = toNumber(literal);
    if (number === undefined) return;
    if (typeof literal !== "string") {
      this.numbers += change;
      return;
    }
    const spellings = this.spellings ?? new Map<number, string[]>();
    const others = (spellings.get(number) ?? NONE).filter((text) => text !== literal);
    if (change > 0) others.push(literal);
    if (others.length > 0) spellings.set(number, others);
    else spellings.delete(number);
    this.spellings = spellings.size > 0 ? spellings : null;
  }
}
