import { RE2JS } from "re2js";

export type TextTest = (text: string) => boolean;

export interface RegexFault {
  code: "invalid-regex" | "regex-too-large";
  message: string;
  fix: string;
}

/** A count multiplies a pattern: `\w{1000}` has eight characters and a thousand instructions. */
const INSTRUCTIONS_PER_CHARACTER = 10;
const CACHED_PATTERNS = 500;
const cache = new Map<string, RE2JS | Error>();

function compileCached(pattern: string): RE2JS | Error {
  let compiled = cache.get(pattern);
  if (compiled === undefined) {
    try {
      compiled = RE2JS.compile(pattern);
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
    const reason = compiled.message.replace(/^error parsing regexp: /, "").slice(0, 200);
    return {
      code: "invalid-regex",
      message: `This is not a valid regular expression: ${reason}.`,
      fix: adviceFor(pattern, reason),
    };
  }
  const most = sizeLimit * INSTRUCTIONS_PER_CHARACTER;
  if (compiled.programSize() > most)
    return tooLarge(`has more than ${most} parts once its counts are written out`);
  return (text) => compiled.test(text);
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
