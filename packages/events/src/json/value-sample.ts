import { isEventObject } from "./json-event.ts";
import { parseJson } from "./parse-json.ts";

/** Gathers the first objects of JSON text that is still arriving. Those in an outer array count as its own. */
export class ValueSample {
  readonly objects: object[] = [];
  /** Objects that have ended, broken ones too. */
  ended = 0;
  readonly #linewise: boolean;
  readonly #mostDepth: number;
  #at = 0;
  #start = 0;
  /** The closing brackets that the current object still needs. */
  #open: string[] = [];
  #inString = false;
  /** The last place at which the current object could be cut off and closed. */
  #cut: { at: number; depth: number } | undefined;
  /** The place after the first item of a list, for an object that turns out to have a broken item further on. */
  #earlyCut: { at: number; closing: string } | undefined;

  /** With `linewise`, no object goes on past its line. */
  constructor(linewise: boolean, mostDepth: number) {
    this.#linewise = linewise;
    this.#mostDepth = mostDepth;
  }

  /** Goes on in `text`, which only ever grows, until `count` objects have ended or `end` is reached. */
  read(text: string, count: number, end: number): void {
    const open = this.#open;
    let at = this.#at;
    for (; at < end && this.ended < count; at++) {
      const character = text[at];
      if (character === "\n") {
        this.#inString = false;
        if (this.#linewise && open.length > 0) this.#finish("", text);
      } else if (this.#inString) {
        if (character === "\\") at++;
        else this.#inString = character !== '"';
      } else if (character === '"') this.#inString = true;
      else if (character === "{" || (character === "[" && open.length > 0)) {
        if (open.length === 0) this.#start = at;
        open.push(character === "{" ? "}" : "]");
      } else if ((character === "}" || character === "]") && open.length > 0) {
        open.pop();
        if (open.length === 0) this.#finish(text.slice(this.#start, at + 1), text);
        else this.#noteCut(at + 1);
      }
    }
    this.#at = at;
  }

  /** Adds as much of an unfinished object as is whole, since a wrapper may be larger than any event. */
  addUnfinished(text: string): void {
    const cut = this.#cut;
    if (cut !== undefined) this.#finish(text.slice(this.#start, cut.at) + this.#closing(cut.depth), text);
  }

  #noteCut(at: number): void {
    const depth = this.#open.length;
    this.#cut = { at, depth };
    if (this.#earlyCut === undefined && this.#open.at(-1) === "]")
      this.#earlyCut = { at, closing: this.#closing(depth) };
  }

  #closing(depth: number): string {
    return this.#open.slice(0, depth).reverse().join("");
  }

  #finish(json: string, text: string): void {
    const early = this.#earlyCut;
    const value =
      this.#parsed(json) ?? (early && this.#parsed(text.slice(this.#start, early.at) + early.closing));
    if (isEventObject(value)) this.objects.push(value);
    this.ended++;
    this.#open.length = 0;
    this.#cut = this.#earlyCut = undefined;
  }

  #parsed(json: string): unknown {
    try {
      return parseJson(json, this.#mostDepth);
    } catch {
      // The parser proper reports it.
      return undefined;
    }
  }
}
