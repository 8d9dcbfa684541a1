import type { EventData } from "@weir/engine";
import { isEventObject } from "./json-event.ts";
import { LineShape } from "./line-shape.ts";
import { parseJson } from "./parse-json.ts";

/** Learning a shape costs as much as parsing many events, so a stream that keeps to none is tried ever less often. */
const MOST_PATIENCE = 2 ** 14;
const COMMA = 44;
const SPACE = 32;

/** Gives what `parseJson` gives, and is quicker on a live stream whose events mostly repeat one flat shape. */
export class ShapedParser {
  #shape: LineShape | undefined;
  /** How many more misfits than fits it takes to learn another shape, and how many have come. */
  #patience = 1;
  #misfits = 0;

  parse(text: string, maxDepth?: number): unknown {
    const shape = this.#shape;
    const event = shape?.read(text, 0);
    if (event !== undefined && shape?.end === text.length) return this.#fitted(event);
    const value = parseJson(text, maxDepth);
    this.#learn(text, value);
    return value;
  }

  /** For a text that starts with a bracket, to any depth. `isFlat` is true only if all items had the shape. */
  parseArray(text: string): { values: unknown[]; isFlat: boolean } {
    const events = this.#shape && readItems(this.#shape, text);
    if (events) return { values: this.#fitted(events), isFlat: true };
    const values = parseJson(text, Number.POSITIVE_INFINITY) as unknown[];
    this.#learn(text.slice(1, text.indexOf("}") + 1), values[0]);
    return { values, isFlat: false };
  }

  #fitted<Value>(value: Value): Value {
    if (this.#misfits > 0) this.#misfits--;
    return value;
  }

  #learn(text: string, value: unknown): void {
    if (++this.#misfits < this.#patience) return;
    this.#misfits = 0;
    this.#patience = Math.min(2 * this.#patience, MOST_PATIENCE);
    this.#shape = isEventObject(value) ? LineShape.of(text, value) : undefined;
  }
}

function readItems(shape: LineShape, text: string): EventData[] | undefined {
  const events: EventData[] = [];
  for (let at = 1; ; at += text.charCodeAt(at + 1) === SPACE ? 2 : 1) {
    const event = shape.read(text, at);
    if (event === undefined) return undefined;
    events.push(event);
    at = shape.end;
    if (text.charCodeAt(at) !== COMMA) return at === text.length - 1 && text[at] === "]" ? events : undefined;
  }
}
