/**
 * A JSON value as a series of small JSON texts. A checkpoint can be larger than the longest string that
 * JavaScript allows, and events must flow between the pieces while it is written.
 */

type Key = string | number;
type Container = unknown[] | Record<string, unknown>;

/** `open` enters a new array or object; `items` and `entries` add to the one that is open. */
type Piece =
  { open: Key; array: boolean } | { close: true } | { items: unknown[] } | { entries: [Key, unknown][] };

const PIECE_WEIGHT = 2 ** 19;
const SCALAR_WEIGHT = 8;

/** Roughly the length of a value's JSON. Stops counting once past `limit`. */
export function weigh(value: unknown, limit = Number.POSITIVE_INFINITY): number {
  if (typeof value === "string") return value.length + SCALAR_WEIGHT;
  let total = SCALAR_WEIGHT;
  if (Array.isArray(value)) {
    for (let at = 0; at < value.length && total <= limit; at++) total += weigh(value[at], limit - total);
  } else if (typeof value === "object" && value !== null) {
    for (const name in value) {
      total += name.length + weigh((value as Record<string, unknown>)[name], limit - total);
      if (total > limit) break;
    }
  }
  return total;
}

export function* splitJson(value: Record<string, unknown>, pieceWeight = PIECE_WEIGHT): Generator<string> {
  for (const piece of piecesOf(value, pieceWeight)) yield JSON.stringify(piece);
}

function* piecesOf(container: Container, pieceWeight: number): Generator<Piece> {
  const array = Array.isArray(container);
  let light: unknown[] = [];
  let total = 0;
  function* flush(): Generator<Piece> {
    if (light.length > 0) yield array ? { items: light } : { entries: light as [Key, unknown][] };
    light = [];
    total = 0;
  }

  for (const key of array ? container.keys() : Object.keys(container)) {
    const child: unknown = Reflect.get(container, key);
    if (!array && child === undefined) continue;
    const weight = weigh(child, pieceWeight);
    if (total + weight > pieceWeight) yield* flush();
    if (weight > pieceWeight && typeof child === "object" && child !== null) {
      yield { open: key, array: Array.isArray(child) };
      yield* piecesOf(child as Container, pieceWeight);
      yield { close: true };
    } else {
      light.push(array ? child : [key, child]);
      total += weight;
    }
  }
  yield* flush();
}

export async function joinJson(
  texts: AsyncIterable<string> | Iterable<string>,
): Promise<Record<string, unknown>> {
  const root: Record<string, unknown> = {};
  const open: Container[] = [root];
  for await (const text of texts) {
    const piece = JSON.parse(text) as Piece;
    const current = open.at(-1) as Container;
    if ("items" in piece) for (const item of piece.items) (current as unknown[]).push(item);
    else if ("entries" in piece) for (const [key, value] of piece.entries) define(current, key, value);
    else if ("close" in piece) open.pop();
    else open.push(define(current, piece.open, piece.array ? [] : {}));
  }
  return root;
}

/** Assigning to `__proto__` would set the prototype. */
function define<Value>(container: Container, key: Key, value: Value): Value {
  Object.defineProperty(container, key, { value, enumerable: true, writable: true, configurable: true });
  return value;
}
