import { fieldReader, intern, type Scalar, toNumber } from "@weir/conditions";
import type { IndexNode } from "./event-index.ts";
import { Interval, withInterval, withoutInterval } from "./intervals.ts";
import { type Constraint, valueId } from "./plan.ts";
import { type TextPosition, TextTrie } from "./text-trie.ts";

const FEW = 4;

/** The ways out of one index node that test one field. */
export class Branch {
  readonly read: (event: object) => unknown;
  /** The same node's branch for another field. */
  next: Branch | null;
  /** The entries of `equal`, flat, while they are a few texts: comparing is then quicker than hashing. */
  private few: (string | IndexNode)[] | null = null;
  equal: Map<Scalar, IndexNode> | null = null;
  /** How many keys of `equal` are numbers, which a text may spell. */
  numbers = 0;
  /** The nodes of `equal` whose text spells a number, by that number. */
  spelled: Map<number, IndexNode[]> | null = null;
  ranges: Interval<IndexNode> | null = null;
  texts: TextTrie<IndexNode>[] | null = null;
  private intervals: Map<string, Interval<IndexNode>> | null = null;
  readonly fieldId: string;

  constructor({ field, fieldId }: Constraint, next: Branch | null) {
    this.read = fieldReader(field);
    this.next = next;
    this.fieldId = fieldId;
  }

  equalTo(value: unknown): IndexNode | undefined {
    const { few } = this;
    if (few === null || typeof value !== "string") return this.equal?.get(value as Scalar);
    for (let at = 0; at < few.length; at += 2) if (few[at] === value) return few[at + 1] as IndexNode;
    return undefined;
  }

  get empty(): boolean {
    return this.equal === null && this.ranges === null && this.texts === null;
  }

  find(constraint: Constraint): IndexNode | undefined {
    if (constraint.kind === "equals") return this.equal?.get(constraint.value);
    if (constraint.kind === "range") return this.intervals?.get(valueId(constraint))?.value;
    return this.textsAt(constraint.kind)?.values.get(constraint.value);
  }

  add(constraint: Constraint, node: IndexNode): void {
    const { kind, value } = constraint;
    if (kind === "equals") {
      this.equal ??= new Map();
      this.equal.set(typeof value === "string" ? intern(value) : value, node);
      this.listFew();
      if (typeof value === "number") this.numbers++;
      this.respell(value, (nodes) => [...nodes, node]);
    } else if (kind === "range") {
      const interval = new Interval(valueId(constraint), value, node);
      this.intervals ??= new Map();
      this.intervals.set(interval.id, interval);
      this.ranges = withInterval(this.ranges, interval);
    } else {
      if (!this.textsAt(kind)) this.texts = [...(this.texts ?? []), new TextTrie(kind)];
      this.textsAt(kind)?.add(value, node);
    }
  }

  remove(constraint: Constraint, node: IndexNode): void {
    const { kind, value } = constraint;
    if (kind === "equals") {
      this.equal?.delete(value);
      if (this.equal?.size === 0) this.equal = null;
      this.listFew();
      if (typeof value === "number") this.numbers--;
      this.respell(value, (nodes) => nodes.filter((other) => other !== node));
    } else if (kind === "range") {
      const interval = this.intervals?.get(valueId(constraint)) as Interval<IndexNode>;
      this.intervals?.delete(interval.id);
      this.ranges = withoutInterval(this.ranges, interval);
    } else {
      this.textsAt(kind)?.remove(value);
      const used = this.texts?.filter(({ values }) => values.size > 0);
      this.texts = used?.length ? used : null;
    }
  }

  private listFew(): void {
    const entries = this.equal !== null && this.equal.size <= FEW ? [...this.equal] : null;
    this.few = entries?.every(([value]) => typeof value === "string")
      ? (entries.flat() as (string | IndexNode)[])
      : null;
  }

  private textsAt(position: TextPosition): TextTrie<IndexNode> | undefined {
    return this.texts?.find((texts) => texts.position === position);
  }

  private respell(value: Scalar, change: (nodes: IndexNode[]) => IndexNode[]): void {
    const number = typeof value === "string" ? toNumber(value) : undefined;
    if (number === undefined) return;
    const spelled = this.spelled ?? new Map<number, IndexNode[]>();
    const nodes = change(spelled.get(number) ?? []);
    if (nodes.length > 0) spelled.set(number, nodes);
    else spelled.delete(number);
    this.spelled = spelled.size > 0 ? spelled : null;
  }
}
