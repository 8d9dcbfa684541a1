/** A draft is text, so that it can hold whatever is typed. The form reads its value, and writes a new value over it. */
import { parseRuleText } from "@weir/authoring";
import { isObject } from "@weir/rule-schema";
import { type Node, parseTree } from "jsonc-parser";
import { valueAt } from "./paths.ts";

const WIDTH = 76;
const COMMENT = /\/\/[^\r\n]*|\/\*[\s\S]*?\*\//g;

type Member = [key: string | number, value: unknown];

function membersOf(value: unknown): Member[] | undefined {
  if (Array.isArray(value)) return [...value.entries()];
  return isObject(value) ? Object.entries(value).filter(([, member]) => member !== undefined) : undefined;
}

const labelOf = (key: string | number): string => (typeof key === "string" ? `${JSON.stringify(key)}: ` : "");

function oneLine(value: unknown): string {
  const members = membersOf(value);
  if (!members) return JSON.stringify(value) ?? "null";
  const inside = members.map(([key, member]) => labelOf(key) + oneLine(member)).join(", ");
  return Array.isArray(value) ? `[${inside}]` : inside ? `{ ${inside} }` : "{}";
}

function block(value: unknown, lines: string[], indent: string): string {
  const [open, close] = Array.isArray(value) ? "[]" : "{}";
  return [open, ...lines.map((line) => `${indent}  ${line}`), indent + close].join("\n");
}

/** JSON as people write it: what is short stands on one line, and so does each event of a test. */
export function formatJson(value: unknown, indent = "", key: string | number = ""): string {
  const members = membersOf(value);
  const line = oneLine(value);
  if (!members?.length || (indent && indent.length + labelOf(key).length + line.length <= WIDTH)) return line;
  const lines = members.map(([name, member], at) => {
    const text = key === "events" ? oneLine(member) : formatJson(member, `${indent}  `, name);
    return labelOf(name) + text + (at < members.length - 1 ? "," : "");
  });
  return block(value, lines, indent);
}

/** The one rule in `text`, valid or not. Undefined if the form could not write it back without a loss. */
export function readDocument(text: string): Record<string, unknown> | undefined {
  const { rules, diagnostics } = parseRuleText(text);
  const document = rules[0]?.document;
  return rules.length === 1 && diagnostics.length === 0 && isObject(document) ? document : undefined;
}

/** The text of `after`, which is an edited `before`, with the comments that `text` has on whatever remains. */
export function rewrite(text: string, before: unknown, after: unknown): string {
  const root = /\/[/*]/.test(text) ? parseTree(text, [], { allowTrailingComma: true }) : undefined;
  // A pasted rule file may be an array of one rule.
  const rule = root?.type === "array" ? root.children?.[0] : root;
  if (!rule) return formatJson(after);

  const endOf = (node: Node) => node.offset + node.length;
  const commentsIn = (from: number, to?: number): string[] => text.slice(from, to).match(COMMENT) ?? [];

  function over(node: Node, old: unknown, value: unknown, indent: string, name: string | number): string {
    const source = text.slice(node.offset, endOf(node));
    const members = membersOf(value);
    if (!/\/[/*]/.test(source)) return formatJson(value, indent, name);
    if (!members || !node.children || Array.isArray(old) !== Array.isArray(value))
      return formatJson(value, indent, name);

    const { children } = node;
    const gapStart = (at: number) => (at > 0 ? endOf(children[at - 1] as Node) : node.offset + 1);
    const places = Array.isArray(old)
      ? itemPlaces(old, value as unknown[])
      : members.map(([key]) => children.findIndex((child) => child.children?.[0]?.value === key));
    // A comment may be about the member before it, so that of a removed member is kept too.
    const orphans = children.flatMap((child, at) =>
      places.includes(at) ? [] : commentsIn(gapStart(at), child.offset),
    );
    const lines = members.flatMap(([key, member], at) => {
      const place = places[at] ?? -1;
      const child = children[place];
      const [label, inner = child] = child?.type === "property" ? (child.children ?? []) : [];
      const comma = at < members.length - 1 ? "," : "";
      if (!child || !inner) return labelOf(key) + formatJson(member, `${indent}  `, key) + comma;
      return [
        ...commentsIn(gapStart(place), child.offset),
        ...(label ? commentsIn(endOf(label), inner.offset) : []),
        labelOf(key) + over(inner, valueAt(old, [label ? key : place]), member, `${indent}  `, key) + comma,
      ];
    });
    return block(
      value,
      [...lines, ...orphans, ...commentsIn(gapStart(children.length), endOf(node))],
      indent,
    );
  }

  return [...commentsIn(0, rule.offset), over(rule, before, after, "", ""), ...commentsIn(endOf(rule))].join(
    "\n",
  );
}

/** Where each item stood before, or -1. One that has moved is known by its identity, an edited one by its place. */
function itemPlaces(before: readonly unknown[], after: readonly unknown[]): number[] {
  return after.map((item, at) => {
    if (isObject(item) && before.includes(item)) return before.indexOf(item);
    return isObject(before[at]) && after.includes(before[at]) ? -1 : at;
  });
}
