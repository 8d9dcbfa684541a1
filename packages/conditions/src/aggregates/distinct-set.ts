/**
 * A set that grows in O(1) and leaves every earlier version usable, because forks share them.
 *
 * Versions along one line of growth share a layer, and each sees the first `size` keys of it. Growing a version
 * that its layer has outgrown starts a new layer on top. Too tall a stack is merged, once for all its forks.
 */

interface Layer {
  /** Each key, with the size that the set had before it came. */
  readonly keys: Map<string, number>;
  below: DistinctSet;
  height: number;
  /** The size of the latest version. */
  size: number;
}

export interface DistinctSet {
  readonly layer: Layer | undefined;
  readonly size: number;
}

export const NO_KEYS: DistinctSet = { layer: undefined, size: 0 };

const TALLEST = 16;

function has(set: DistinctSet, key: string): boolean {
  for (let { layer, size } = set; layer !== undefined; { layer, size } = layer.below) {
    if ((layer.keys.get(key) ?? size) < size) return true;
  }
  return false;
}

function mergeBelow(top: Layer): void {
  const keys = new Map<string, number>();
  for (let { layer, size } = top.below; layer !== undefined; { layer, size } = layer.below) {
    for (const [key, position] of layer.keys) {
      if (position >= size) break;
      keys.set(key, 0);
    }
  }
  top.below = { layer: { keys, below: NO_KEYS, height: 1, size: keys.size }, size: keys.size };
  top.height = 2;
}

export function withKey(set: DistinctSet, key: string): DistinctSet {
  if (has(set, key)) return set;
  let { layer } = set;
  const size = set.size + 1;
  if (layer?.keys.get(key) === set.size) return { layer, size };
  if (layer === undefined || layer.size !== set.size) {
    if (layer !== undefined && layer.height >= TALLEST) mergeBelow(layer);
    layer = { keys: new Map(), below: set, height: (layer?.height ?? 0) + 1, size };
  }
  layer.keys.set(key, set.size);
  layer.size = size;
  return { layer, size };
}
