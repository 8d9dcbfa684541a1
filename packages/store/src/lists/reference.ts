import { randomBytes } from "node:crypto";
import { documentKind, isObject } from "@weir/rule-schema";

/** A list whose JSON is longer than this keeps its items apart from its document. */
export const LONG_LIST_CHARACTERS = 2 ** 14;

/** Stands for the items in a long list's document. */
export interface ListReference {
  items: number;
  /** The version that wrote them, and a random part, since a restored backup uses versions a second time. */
  stored: string;
}

export function newReference(version: number, items: number): ListReference {
  return { items, stored: `${version}-${randomBytes(4).toString("hex")}` };
}

export function referenceIn(document: unknown): ListReference | undefined {
  const list = documentKind(document) === "list" ? (document as { list: unknown }).list : undefined;
  if (!isObject(list) || !Number.isSafeInteger(list.items) || typeof list.stored !== "string")
    return undefined;
  return /^\d{1,16}-[\da-f]{8}$/.test(list.stored)
    ? { items: list.items as number, stored: list.stored }
    : undefined;
}

export function versionOf({ stored }: Pick<ListReference, "stored">): number {
  return Number.parseInt(stored, 10);
}
