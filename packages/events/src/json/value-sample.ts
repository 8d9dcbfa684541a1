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
        if (this.#linewise && open.length > 0) this.#finish("");
      } else if (this.#inString) {
        if (character === "\\") at++;
        else this.#inString = character !== '"';
      } else if (character === '"') this.#inString = true;
      else if (character === "{" || (character === "[" && open.length > 0)) {
        if (open.length === 0) this.#start = at;
        open.push(character === "{" ? "}" : "]");
      } else if ((character === "}" || character === "]") && open.length > 0) {
        open.pop();
        if (open.length === 0) this.#finish(text.slice(this.#start, at + 1));
        else this.#cut = { at: at + 1, depth: open.length };
      }
    }
    this.#at = at;
  }

  /** Adds as much of an unfinished object as is whole, since a wrapper may be larger than any event. */
  addUnfinished(text: string): void {
    const cut = this.#cut;
    if (cut !== undefined)
      this.#finish(text.slice(this.#start, cut.at) + this.#open.slice(0, cut.depth).reverse().join(""));
  }

  #finish(json: string): void {
    this.ended++;
    this.#open.length = 0;
    this.#cut = undefined;
    try {
      const value = parseJson(json, this.#mostDepth);
      if (isEventObject(value)) this.objects.push(value);
    } catch {
      // The parser proper reports it.
    }
  }
}
