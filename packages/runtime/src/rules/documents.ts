import type { AnyDocument, ListItem } from "@weir/rule-schema";

export interface ListChange {
  id: string;
  add?: readonly ListItem[];
  remove?: readonly ListItem[];
}

/** The changes of `lists` follow those of `set` and `remove`. */
export interface RulesChange {
  set: readonly AnyDocument[];
  remove: readonly string[];
  drain?: boolean;
  lists?: readonly ListChange[];
}

const itemsOf = (document: object | undefined) => (document as { list?: ListItem[] } | undefined)?.list;

/** The rules, lists and conditions as their authors wrote them. A list's change costs only what it changes. */
export class Documents {
  readonly #byId = new Map<string, AnyDocument>();
  /** For each list, whether an item is in it, where that has changed since its document was last built. */
  readonly #edits = new Map<string, Map<ListItem, boolean>>();

  get size(): number {
    return this.#byId.size;
  }

  /** A list's items may be out of date, which saves building them. */
  outlines(): Iterable<AnyDocument> {
    return this.#byId.values();
  }

  all(): AnyDocument[] {
    return [...this.#byId.keys()].map((id) => this.get(id) as AnyDocument);
  }

  /** A document that was handed out never changes. */
  get(id: string): AnyDocument | undefined {
    const document = this.#byId.get(id);
    const edits = this.#edits.get(id);
    if (!document || !edits) return document;
    const list = (itemsOf(document) ?? []).filter((item) => edits.get(item) !== false);
    for (const item of list) edits.delete(item);
    for (const [item, present] of edits) if (present) list.push(item);
    const edited = { ...document, list };
    this.set(edited);
    return edited;
  }

  set(document: AnyDocument): void {
    this.#byId.set(document.id, document);
    this.#edits.delete(document.id);
  }

  remove(id: string): void {
    this.#byId.delete(id);
    this.#edits.delete(id);
  }

  changeList({ id, add = [], remove = [] }: ListChange): void {
    const edits = this.#edits.get(id) ?? new Map<ListItem, boolean>();
    this.#edits.set(id, edits);
    for (const item of remove) edits.set(item, false);
    for (const item of add) edits.set(item, true);
  }

  /** The change of items that gives `document`, if nothing else differs and that is the shorter way to say it. */
  listChangeTo(document: AnyDocument): ListChange | undefined {
    const { id } = document;
    const wanted = itemsOf(document);
    const running = wanted && this.get(id);
    const held = itemsOf(running);
    if (!wanted || !held) return undefined;
    if (JSON.stringify({ ...running, list: 0 }) !== JSON.stringify({ ...document, list: 0 }))
      return undefined;
    const [before, after] = [new Set(held), new Set(wanted)];
    const add = [...after].filter((item) => !before.has(item));
    const remove = [...before].filter((item) => !after.has(item));
    return 2 * (add.length + remove.length) < wanted.length ? { id, add, remove } : undefined;
  }
}
