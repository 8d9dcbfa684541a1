/** Texts to find at the start of a value, at its end or anywhere, in time that does not grow with their number. */

export type TextPosition = "startsWith" | "endsWith" | "contains";

class Letter<Value> {
  value: Value | undefined = undefined;
  next: Map<number, Letter<Value>> | null = null;
  /** The last search that found it, since a text can stand in a value many times. */
  foundIn = 0;
}

/** Up to this many texts, the runtime's own search for each is quicker than a walk from every position. */
const FEW = 8;

export class TextTrie<Value> {
  readonly position: TextPosition;
  readonly values = new Map<string, Value>();
  private readonly root = new Letter<Value>();
  private searches = 0;

  constructor(position: TextPosition) {
    this.position = position;
  }

  /** `text` must not be empty. */
  add(text: string, value: Value): void {
    let letter = this.root;
    for (let at = 0; at < text.length; at++) {
      const code = this.codeAt(text, at);
      letter.next ??= new Map();
      if (!letter.next.has(code)) letter.next.set(code, new Letter());
      letter = letter.next.get(code) as Letter<Value>;
    }
    letter.value = value;
    this.values.set(text, value);
  }

  remove(text: string): void {
    const path = [this.root];
    for (let at = 0; at < text.length; at++)
      path.push(path[at]?.next?.get(this.codeAt(text, at)) as Letter<Value>);
    (path[text.length] as Letter<Value>).value = undefined;
    for (let at = text.length - 1; at >= 0; at--) {
      const { value, next } = path[at + 1] as Letter<Value>;
      if (value !== undefined || next?.size) break;
      path[at]?.next?.delete(this.codeAt(text, at));
    }
    this.values.delete(text);
  }

  search(text: string, found: (value: Value) => void): void {
    const anywhere = this.position === "contains";
    if (anywhere && this.values.size <= FEW) {
      for (const [part, value] of this.values) if (text.includes(part)) found(value);
      return;
    }
    const search = ++this.searches;
    for (let from = anywhere ? text.length - 1 : 0; from >= 0; from--) {
      let letter: Letter<Value> | undefined = this.root;
      for (let at = from; at < text.length; at++) {
        letter = letter.next?.get(this.codeAt(text, at));
        if (letter === undefined) break;
        if (letter.value === undefined || letter.foundIn === search) continue;
        letter.foundIn = search;
        found(letter.value);
      }
    }
  }

  private codeAt(text: string, at: number): number {
    return text.charCodeAt(this.position === "endsWith" ? text.length - 1 - at : at);
  }
}
