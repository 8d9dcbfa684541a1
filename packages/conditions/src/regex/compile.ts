/** Regular expressions in RE2's syntax: parsed, made into an NFA, and searched with a DFA in linear time. */
import { DEFAULT_RULE_LIMITS } from "@weir/rule-schema";
import { Dfa } from "./dfa.ts";
import { buildNfa, sizeOf } from "./nfa.ts";
import { parseRegex, type RegexNode } from "./parser.ts";

export type TextTest = (text: string) => boolean;

export interface RegexFault {
  code: "invalid-regex" | "regex-too-large";
  message: string;
  fix: string;
}

/** A count multiplies a pattern: `\w{1000}` has eight characters and a thousand instructions. */
const INSTRUCTIONS_PER_CHARACTER = 10;
const CACHED_PATTERNS = 500;
const cache = new Map<string, Compiled | Error>();

interface Compiled {
  size: number;
  test: TextTest;
}

/** The longest text that every match holds. The runtime finds that much faster than an automaton does. */
function requiredText(root: RegexNode): string {
  let longest = "";
  let run = "";
  const visit = (node: RegexNode): void => {
    if (node.kind === "sequence") node.parts.forEach(visit);
    else run = node.kind === "character" && node.literal !== undefined ? run + node.literal : "";
    if (run.length > longest.length) longest = run;
  };
  visit(root);
  return longest;
}

/** The automaton is made at the first text that needs it, since validation and an index ask for many that none does. */
function compile(pattern: string): Compiled {
  const root = parseRegex(pattern);
  const required = requiredText(root);
  let dfa: Dfa | undefined;
  const test = (text: string): boolean => {
    if (!text.includes(required)) return false;
    dfa ??= new Dfa(buildNfa(root));
    return dfa.test(text);
  };
  return { size: sizeOf(root), test };
}

function compileCached(pattern: string): Compiled | Error {
  let compiled = cache.get(pattern);
  if (compiled === undefined) {
    try {
      compiled = compile(pattern);
    } catch (error) {
      compiled = error as Error;
    }
    if (cache.size >= CACHED_PATTERNS) cache.clear();
    cache.set(pattern, compiled);
  }
  return compiled;
}

/** A search in linear time, or why the pattern cannot be used. */
export function compileRegex(pattern: string, sizeLimit: number): TextTest | RegexFault {
  if (pattern.length > sizeLimit) return tooLarge(`is longer than ${sizeLimit} characters`);
  const compiled = compileCached(pattern);
  if (compiled instanceof Error) {
    const reason = compiled.message.slice(0, 200);
    return {
      code: "invalid-regex",
      message: `This is not a valid regular expression: ${reason}.`,
      fix: adviceFor(pattern, reason),
    };
  }
  const most = sizeLimit * INSTRUCTIONS_PER_CHARACTER;
  if (compiled.size > most) return tooLarge(`has more than ${most} parts once its counts are written out`);
  return compiled.test;
}

/** A pattern that validation has not seen is held to the default limit, and matches nothing if it is invalid. */
export function matchesPattern(text: unknown, pattern: unknown): boolean {
  if (typeof text !== "string" || typeof pattern !== "string") return false;
  const test = compileRegex(pattern, DEFAULT_RULE_LIMITS.regexSize);
  return typeof test === "function" && test(text);
}

function tooLarge(how: string): RegexFault {
  return {
    code: "regex-too-large",
    message: `The regular expression ${how}.`,
    fix: "Shorten it, or raise the limit regexSize.",
  };
}

function adviceFor(pattern: string, reason: string): string {
  if (/\(\?<?[=!]/.test(pattern))
    return "Lookaround cannot run in linear time: join two tests with `and` or `and not`.";
  if (/`\\[1-9k]/.test(reason))
    return "A back-reference cannot run in linear time: write the alternatives out.";
  if (/^[*?+]/.test(pattern)) return "Any text is `.*` and any one character is `.`.";
  if (reason.includes("repeat count")) return "A count is at most 1000, also when counts are nested.";
  return "To match one of ( ) [ ] { } * + ? . itself, put a backslash before it.";
}
