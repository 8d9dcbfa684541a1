import type { Diagnostic } from "@weir/rule-schema";
import type { Node } from "jsonc-parser";

export type Place = Pick<Diagnostic, "path" | "span" | "at">;

/** The offsets in `text` of a place in `rule`. A path that leads nowhere gives the last thing on its way. */
export function findPlace(text: string, rule: Node, place: Place): [from: number, to: number] {
  let node = rule;
  for (const part of place.path.split("/").slice(1)) {
    const child = childOf(node, part.replaceAll("~1", "/").replaceAll("~0", "~"));
    if (!child) return extent(node);
    node = child;
  }
  if (place.at === "key") return extent(keyOf(node) ?? node);
  if (place.span && node.type === "string") {
    return [writtenOffset(text, node, place.span.start), writtenOffset(text, node, place.span.end)];
  }
  return extent(node);
}

function childOf(node: Node, name: string): Node | undefined {
  if (node.type === "array") return node.children?.[Number(name)];
  return node.children?.find((property) => property.children?.[0]?.value === name)?.children?.[1];
}

function keyOf(value: Node): Node | undefined {
  return value.parent?.type === "property" ? value.parent.children?.[0] : undefined;
}

function extent(node: Node): [number, number] {
  return [node.offset, node.offset + node.length];
}

/** Where the character at `index` of a string's value is written: an escape is longer than what it means. */
function writtenOffset(text: string, string: Node, index: number): number {
  const closingQuote = string.offset + string.length - 1;
  let offset = string.offset + 1;
  for (let read = 0; read < index && offset < closingQuote; read++) {
    if (text[offset] !== "\\") offset += 1;
    else offset += text[offset + 1] === "u" ? 6 : 2;
  }
  return offset;
}
