import {
  type AddressRange,
  addressRange,
  type Expression,
  fieldReader,
  keyText,
  parseAddress,
} from "@weir/conditions";
import { AddressTree } from "./address-tree.ts";
import { Equalities } from "./equalities.ts";
import type { Member } from "./plan.ts";
import { removeFrom, Shared } from "./shared.ts";
import type { Compile, Compiled, Probe } from "./test.ts";
import { TextSearch } from "./text-search.ts";

/** A list, some texts to find or some address ranges. It is stored once, however many tests use it. */
export interface LiteralSet {
  readonly id: string;
  readonly members: readonly Member[];
  /** The serial of the last event whose value met it. */
  metAt: number;
}

/** A field or a computed value that tests compare with literals. It finds all the sets that it meets at once. */
export class Value {
  readonly id: string;
  /** The first `metCount` are the sets that the value met, as of the last `findSets`. */
  readonly met: LiteralSet[] = [];
  metCount = 0;
  private readonly field: ((event: object) => unknown) | null;
  private readonly evaluate: Compiled | null;
  private computed: unknown = null;
  private computedAt = -1;
  private foundAt = -1;
  private readonly sets = new Shared<LiteralSet>();
  private readonly tables: { [Kind in "equals" | "item" | "sublist"]?: Equalities<LiteralSet[]> } = {};
  private texts: TextSearch<LiteralSet> | null = null;
  private addresses: AddressTree<LiteralSet> | null = null;

  constructor(id: string, expression: Expression, compile: Compile) {
    this.id = id;
    this.field = expression.kind === "field" ? fieldReader(expression) : null;
    this.evaluate = this.field ? null : compile.value(expression);
  }

  /** Reading a field again costs no more than remembering it would. */
  read(probe: Probe): unknown {
    if (this.field !== null) return this.field(probe.event);
    if (this.computedAt !== probe.serial) {
      this.computed = probe.read(this.evaluate as Compiled);
      this.computedAt = probe.serial;
    }
    return this.computed;
  }

  findSets(value: unknown, serial: number): void {
    if (this.foundAt === serial) return;
    this.foundAt = serial;
    this.metCount = 0;
    this.findIn(this.tables.equals, value);
    if (typeof value === "string") {
      this.texts?.search(value, this.meet);
      const address = this.addresses && parseAddress(value);
      if (address) this.addresses?.search(address, this.meet);
    } else if (Array.isArray(value)) {
      const { item: items, sublist } = this.tables;
      for (let at = 0; at < value.length; at++) {
        this.findIn(items, value[at]);
        if (sublist && typeof value[at] === "object") this.findIn(sublist, keyText(value[at]));
      }
    }
  }

  acquireSet(members: readonly Member[]): LiteralSet {
    const id = JSON.stringify(members);
    return this.sets.acquire(id, () => {
      const set = { id, members, metAt: -1 };
      for (const member of members) this.update(member, (sets) => sets.push(set));
      return set;
    });
  }

  releaseSet(set: LiteralSet): void {
    if (!this.sets.release(set)) return;
    for (const member of set.members) this.update(member, (sets) => removeFrom(sets, set));
    this.met.length = 0;
  }

  private readonly meet = (sets: readonly LiteralSet[]): void => {
    for (let at = 0; at < sets.length; at++) {
      const set = sets[at] as LiteralSet;
      if (set.metAt === this.foundAt) continue;
      set.metAt = this.foundAt;
      this.met[this.metCount++] = set;
    }
  };

  private findIn(table: Equalities<LiteralSet[]> | undefined, value: unknown): void {
    if (table === undefined) return;
    const sets = table.get(value);
    if (sets !== undefined) this.meet(sets);
    if (table.mayConvert(value)) table.converted(value).forEach(this.meet);
  }

  private update([kind, literal]: Member, change: (sets: LiteralSet[]) => void): void {
    if (kind === "equals" || kind === "item" || kind === "sublist") {
      this.tables[kind] ??= new Equalities();
      const table = this.tables[kind];
      const known = table.get(literal);
      const sets = known ?? [];
      change(sets);
      // A copy is as small as its items, where a list that was pushed to has room for many more.
      if (!known) table.set(literal, sets.slice());
      else if (sets.length === 0) table.delete(literal);
    } else if (kind === "inCidr") {
      this.addresses ??= new AddressTree();
      this.addresses.update(addressRange(literal) as AddressRange, change);
      if (this.addresses.empty) this.addresses = null;
    } else {
      this.texts ??= new TextSearch();
      this.texts.update(kind, literal as string, change);
      if (this.texts.empty) this.texts = null;
    }
  }
}
