/** Patterns in which `*` is any run of characters and `?` is one. A character is a code point. */

const ANY_ONE = 63;

const widthAt = (text: string, at: number): number => ((text.codePointAt(at) as number) > 0xffff ? 2 : 1);

/** Where a part without `*` ends if it fits at `start`, and otherwise -1. */
function endOfFit(text: string, part: string, start: number): number {
  let at = start;
  for (let index = 0; index < part.length; index++) {
    const code = part.charCodeAt(index);
    if (at >= text.length || (code !== ANY_ONE && code !== text.charCodeAt(at))) return -1;
    at += code === ANY_ONE ? widthAt(text, at) : 1;
  }
  return at;
}

function endOfFirstFit(text: string, part: string, from: number): number {
  if (!part.includes("?")) {
    const start = text.indexOf(part, from);
    return start < 0 ? -1 : start + part.length;
  }
  for (let start = from; start + part.length <= text.length; start += widthAt(text, start)) {
    const end = endOfFit(text, part, start);
    if (end >= 0) return end;
  }
  return -1;
}

/** Each part takes its first fit, which leaves the most for the rest. So nothing is ever tried again. */
export function compileWildcard(pattern: string): (text: string) => boolean {
  const [head = "", ...middle] = pattern.split("*");
  const tail = middle.pop();
  if (tail === undefined) return (text) => endOfFit(text, head, 0) === text.length;
  const tailCharacters = [...tail].length;
  return (text) => {
    let at = endOfFit(text, head, 0);
    for (let index = 0; index < middle.length && at >= 0; index++)
      at = endOfFirstFit(text, middle[index] as string, at);
    let start = text.length;
    for (let left = tailCharacters; left > 0 && start >= 0; left--) start -= widthAt(text, start - 2);
    return at >= 0 && start >= at && endOfFit(text, tail, start) === text.length;
  };
}

/** The runs of ordinary characters, each of which a text must contain to fit. */
export function wildcardPieces(pattern: string): string[] {
  return pattern.split(/[*?]+/).filter((piece) => piece !== "");
}

/** `pattern` is one pattern or a list of them. */
export function wildcard(text: unknown, pattern: unknown): boolean {
  const fits = (each: unknown) => typeof each === "string" && compileWildcard(each)(text as string);
  return typeof text === "string" && (Array.isArray(pattern) ? pattern.some(fits) : fits(pattern));
}
