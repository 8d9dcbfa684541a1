import { type PathPart, toNumber } from "@weir/conditions";
import type { EventData } from "@weir/engine";
import type { FieldUse } from "../fields/field-uses.ts";
import { setOwn, setPath } from "../fields/set-field.ts";
import type { Reading } from "../reading.ts";
import { ownCopy } from "../text/own-copy.ts";

/** A log's field as the current rules see it. */
export class LogField {
  readonly #name: string;
  /** Further places: the path `id.orig_h` for that name, or `cs_method` for `cs-method`. */
  readonly #aliases: PathPart[][];
  readonly #keepsText: boolean;
  readonly #keepsSpelling: boolean;

  constructor(name: string, uses: readonly FieldUse[]) {
    this.#name = ownCopy(name);
    const places = uses.map((use) => (use.literalFirst ? [use.name] : use.path));
    const others = places.filter((path) => path.length > 1 || path[0] !== name);
    this.#aliases = [...new Map(others.map((path) => [JSON.stringify(path), path])).values()];
    const usedAs = (role: FieldUse["as"]) => uses.some((use) => use.as === role);
    this.#keepsText = usedAs("text");
    this.#keepsSpelling = usedAs("key");
  }

  set(event: EventData, value: unknown): void {
    setOwn(event, this.#name, value);
    const aliases = this.#aliases;
    for (let at = 0; at < aliases.length; at++) setPath(event, aliases[at] as PathPart[], value);
  }

  /** For a format without types: what is spelt as a number or a boolean of JSON becomes one. */
  setUntyped(event: EventData, text: string): void {
    this.set(event, this.#keepsText ? ownCopy(text) : this.#valueOf(text));
  }

  #valueOf(text: string): unknown {
    if (text.charCodeAt(0) > 57) return text === "true" || (text !== "false" && ownCopy(text));
    const number = toNumber(text);
    if (number === undefined || Math.abs(number) > Number.MAX_SAFE_INTEGER) return ownCopy(text);
    // 12e3 is more often a piece of a hash, and a key's 1.10 is not its 1.1.
    const isCode = this.#keepsSpelling ? String(number) !== text : text.length > 2 && /^\d+[eE]\d/.test(text);
    return isCode ? ownCopy(text) : number + 0;
  }
}

const MOST_CACHED = 10_000;

/** The fields of one file by name, fitted anew when the rules change. */
export class LogFields {
  readonly #reading: Reading;
  readonly #fields = new Map<string, LogField>();
  #uses: readonly FieldUse[] | undefined;
  #usesByName = new Map<string, FieldUse[]>();

  constructor(reading: Reading) {
    this.#reading = reading;
  }

  /** Returns whether the fields that were handed out are out of date. */
  refresh(): boolean {
    const uses = this.#reading.fields();
    if (uses === this.#uses) return false;
    this.#uses = uses;
    this.#fields.clear();
    this.#usesByName = new Map();
    for (const use of uses)
      if (!this.#usesByName.get(use.name)?.push(use)) this.#usesByName.set(use.name, [use]);
    return true;
  }

  named(name: string): LogField {
    let field = this.#fields.get(name);
    if (field === undefined) {
      const plain = name.replace(/\)$/, "").replace(/[-(]/g, "_");
      field = new LogField(
        name,
        [...new Set([name, plain])].flatMap((each) => this.#usesByName.get(each) ?? []),
      );
      if (this.#fields.size >= MOST_CACHED) this.#fields.clear();
      this.#fields.set(ownCopy(name), field);
    }
    return field;
  }
}
