/** Reading an event's key. */
import { compileValue, type Expression, keyText, plainPathReader } from "@weir/conditions";
import type { KeyProgram } from "../program/program.ts";
import { KeySpace } from "../state/key-space.ts";
import type { Context } from "./context.ts";
import { KeylessEvents } from "./keyless.ts";

type PartReader = (event: object, time: number) => unknown;

function expressionReader(expression: Expression, { functions, shared, onFault }: Context): PartReader {
  const evaluate = compileValue<null>(expression, { functions, shared });
  return (event, time) => {
    try {
      return evaluate({ event, time, taken: null });
    } catch (fault) {
      // Only the rules with this key miss the event.
      onFault(fault, event);
      return null;
    }
  };
}

export class KeyReader {
  readonly parts: readonly PartReader[];
  /** Set for a key of one part. */
  readonly only: PartReader | null;

  constructor({ parts }: KeyProgram, context: Context) {
    this.parts = parts.map((part) =>
      typeof part === "string" ? plainPathReader(part) : expressionReader(part, context),
    );
    this.only = parts.length === 1 ? (this.parts[0] as PartReader) : null;
  }

  /** Undefined if the event lacks the key. */
  textOf(event: object, time: number): string | undefined {
    if (this.only === null) return this.parts.length === 0 ? "" : this.textOfSeveral(event, time);
    const value = this.only(event, time);
    return typeof value === "string" ? value : keyText(value);
  }

  /** The key as results show it. */
  shownFor(event: object, time: number, asArray: boolean): unknown {
    return asArray ? this.parts.map((read) => read(event, time)) : (this.only?.(event, time) ?? null);
  }

  private textOfSeveral(event: object, time: number): string | undefined {
    const texts = this.parts.map((read) => keyText(read(event, time)));
    return texts.includes(undefined) ? undefined : JSON.stringify(texts);
  }
}

/** A key space that follows the current event. */
export class Keying extends KeySpace {
  hasKey = false;
  /** Tells tests where to look. Spaces may share one, which costs only a lookup. */
  readonly bit: number;
  readonly id: string;
  readonly reader: KeyReader;
  readonly keyless = new KeylessEvents();
  private readonly only: PartReader | null;

  constructor(key: KeyProgram, bit: number, context: Context) {
    super(context.store, key.parts.length, context.owners);
    this.id = key.id;
    this.bit = bit;
    this.reader = new KeyReader(key, context);
    this.only = this.reader.only;
  }

  /** Makes an event the current one. Returns whether it has a key. */
  turnTo(event: object, time: number): boolean {
    const { only } = this;
    const value = only === null ? undefined : only(event, time);
    if (typeof value !== "string") return this.turnToOther(value, event, time);
    this.turnToKey(value);
    this.hasKey = true;
    return true;
  }

  private turnToOther(value: unknown, event: object, time: number): boolean {
    if (this.compound !== null) return this.turnToParts(this.compound.parts, event, time);
    const text = this.only === null ? "" : keyText(value);
    this.hasKey = text !== undefined;
    this.turnToKey(text ?? null);
    return this.hasKey;
  }

  private turnToParts(texts: string[], event: object, time: number): boolean {
    const { parts } = this.reader;
    this.hasKey = true;
    this.turnToKey(null);
    for (let at = 0; at < parts.length; at++) {
      const value = (parts[at] as PartReader)(event, time);
      const text = typeof value === "string" ? value : keyText(value);
      if (text === undefined) this.hasKey = false;
      else texts[at] = text;
    }
    return this.hasKey;
  }
}
