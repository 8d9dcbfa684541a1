import { printParseErrorCode, visit } from "jsonc-parser";
import { syntaxFault, type TextFault } from "./json-faults.ts";

/** Far above the deepest rule within the default limits, and far below what the stack holds. */
export const MAX_JSON_DEPTH = 1000;

/** The native parser has no limit on nesting, so it gets no text that could fill memory with it. */
const LONGEST_PARSED_NATIVELY = 2 ** 20;

const SPACE = 0x20;
const QUOTE = 0x22;

export interface ParsedJsonc {
  /** Absent when the text is empty or its syntax is wrong. */
  value?: unknown;
  faults: TextFault[];
}

type Container = unknown[] | Record<string, unknown>;

class Stop extends Error {}

/**
 * Reads JSON with comments and trailing commas. It stops at the first syntax error, since those that follow
 * are mostly its echoes. The library's own `parse` would take `__proto__` for a prototype and round big integers.
 */
export function parseJsonc(text: string): ParsedJsonc {
  return parsePlainJson(text) ?? parseByTokens(text);
}

/** The native parser is ten times faster, and will do when it has lost no property and no digit. */
function parsePlainJson(text: string): ParsedJsonc | undefined {
  if (text.length > LONGEST_PARSED_NATIVELY) return undefined;
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return undefined;
  }
  return countProperties(value, 0) === countWritten(text) ? { value, faults: [] } : undefined;
}

/** Every written property ends in a quote and a colon, so an equal count means that none was repeated. */
function countWritten(text: string): number {
  let count = 0;
  for (let colon = text.indexOf(":"); colon >= 0; colon = text.indexOf(":", colon + 1)) {
    let before = colon - 1;
    while (text.charCodeAt(before) <= SPACE) before--;
    if (text.charCodeAt(before) === QUOTE) count++;
  }
  return count;
}

/** NaN for a value that is too deep, or that holds a rounded integer. */
function countProperties(value: unknown, depth: number): number {
  if (typeof value === "number") return Math.abs(value) > Number.MAX_SAFE_INTEGER ? Number.NaN : 0;
  if (typeof value !== "object" || value === null) return 0;
  if (depth >= MAX_JSON_DEPTH) return Number.NaN;
  let count = 0;
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++) count += countProperties(value[index], depth + 1);
  } else {
    for (const name in value)
      count += 1 + countProperties((value as Record<string, unknown>)[name], depth + 1);
  }
  return count;
}

function parseByTokens(text: string): ParsedJsonc {
  const faults: TextFault[] = [];
  const root: unknown[] = [];
  const outer: Container[] = [];
  let container: Container = root;
  let name = "";

  function add(value: unknown): void {
    if (Array.isArray(container)) container.push(value);
    else if (Object.hasOwn(container, name)) return;
    else if (name !== "__proto__") container[name] = value;
    else
      Object.defineProperty(container, name, { value, enumerable: true, writable: true, configurable: true });
  }
  function open(inner: Container, from: number): void {
    if (outer.length >= MAX_JSON_DEPTH) {
      const message = `The JSON is nested more than ${MAX_JSON_DEPTH} levels deep.`;
      stop({ code: "json-too-deep", message, from, to: from + 1 });
    }
    add(inner);
    outer.push(container);
    container = inner;
  }
  function close(): void {
    container = outer.pop() ?? root;
  }
  function stop(fault: TextFault): never {
    faults.push(fault);
    throw new Stop();
  }

  try {
    visit(
      text,
      {
        onObjectBegin: (from) => open({}, from),
        onArrayBegin: (from) => open([], from),
        onObjectEnd: close,
        onArrayEnd: close,
        onObjectProperty(property, from, length) {
          name = property;
          if (!Object.hasOwn(container, name)) return;
          const message = `The property ${JSON.stringify(name)} is repeated.`;
          faults.push({
            code: "duplicate-property",
            message,
            fix: "Keep one of them.",
            from,
            to: from + length,
          });
        },
        onLiteralValue(value, from, length) {
          const written =
            typeof value === "number" && !Number.isSafeInteger(value) && text.slice(from, from + length);
          add(written && /^-?\d+$/.test(written) ? written : value);
        },
        onError: (error, from, length) => stop(syntaxFault(printParseErrorCode(error), text, from, length)),
      },
      { allowTrailingComma: true, allowEmptyContent: true },
    );
  } catch (error) {
    if (error instanceof Stop) return { faults };
    throw error;
  }
  return { value: root[0], faults };
}
