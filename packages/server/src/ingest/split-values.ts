/**
 * The texts of the values in JSON that stand side by side at the top level, found without parsing them, so
 * that one value past a limit does not take the others with it. Commas and white space separate them.
 */
export function* splitValues(text: string): Generator<string> {
  let depth = 0;
  let start = -1;
  for (let at = 0; at < text.length; at++) {
    const character = text[at] as string;
    if (depth === 0 && ", \t\r\n".includes(character)) {
      if (start >= 0) yield text.slice(start, at);
      start = -1;
      continue;
    }
    if (start < 0) start = at;
    if (character === "{" || character === "[") depth++;
    else if (character === "}" || character === "]") depth = Math.max(0, depth - 1);
    else if (character === '"') {
      for (at++; at < text.length && text[at] !== '"'; at++) if (text[at] === "\\") at++;
    }
  }
  if (start >= 0) yield text.slice(start);
}
