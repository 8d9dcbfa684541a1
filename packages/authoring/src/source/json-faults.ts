/** A fault in the text of a file, before it is known to hold rules. */
export interface TextFault {
  code: "invalid-json" | "duplicate-property" | "json-too-deep";
  message: string;
  fix?: string;
  from: number;
  to: number;
}

const EXPECTED: Readonly<Record<string, string>> = {
  PropertyNameExpected: "a property name in double quotes",
  ValueExpected: "a value",
  ColonExpected: "a colon",
  CommaExpected: "a comma",
  CloseBraceExpected: "a closing }",
  CloseBracketExpected: "a closing ]",
};

const CURLY_QUOTE = /[“”„‟‘’‚‛«»「」]/;
/** After any comments: a document marker, or a `name:` that may open an item of a list. */
const YAML_START = /^\s*(?:#.*[\r\n]\s*)*(?:---|%YAML|(?:-\s+)?[\w$]+:\s)/;
const OTHER_LANGUAGES = new Map([
  ["true", "true"],
  ["false", "false"],
  ["none", "null"],
  ["null", "null"],
]);

/** Says in the author's words what the parser's `error` means for the token at `from`. */
export function syntaxFault(error: string, text: string, from: number, length: number): TextFault {
  const token = text.slice(from, from + length);
  const fault = (message: string, fix?: string, start = from, end = from + length): TextFault => ({
    code: "invalid-json",
    message,
    ...(fix && { fix }),
    from: start,
    to: end,
  });

  if (YAML_START.test(text.slice(0, 2000))) {
    const fix = 'Write it as JSON, as in { "id": "a-rule", "pattern": [{ "name": "a-step" }] }.';
    return fault("This looks like YAML, but a rule file holds JSON.", fix);
  }
  if (error === "InvalidEscapeCharacter" || error === "InvalidUnicode") {
    const wrong = [...token.matchAll(/\\(?:(["\\/bfnrt]|u[\da-fA-F]{4})|.?)/gs)].find((found) => !found[1]);
    const start = from + (wrong?.index ?? 0);
    const written = wrong?.[0] ?? "\\";
    return fault(`JSON has no escape ${written}.`, `Double the backslash: \\${written}`, start, start + 2);
  }
  if (error === "InvalidCharacter") {
    const at = token.split("").findIndex((character) => character < " ");
    const escaped = JSON.stringify(token[at]).slice(1, -1);
    const message = `A string holds the control character ${codePoint(token.slice(at))}.`;
    return fault(message, `Write it as ${escaped}.`, from + at, from + at + 1);
  }
  if (error === "UnexpectedEndOfString") {
    const curly = CURLY_QUOTE.exec(token)?.[0];
    const fix = curly
      ? `The curly quote ${curly} (${codePoint(curly)}) does not close it. Write a straight ".`
      : 'End it with " on the same line.';
    return fault("This string is never closed.", fix);
  }
  if (error === "UnexpectedEndOfComment") return fault("This comment is never closed.", "End it with */.");
  if (error === "UnexpectedEndOfNumber" || error === "InvalidNumberFormat") {
    return fault(`${token} is not a complete number.`);
  }
  if (error === "EndOfFileExpected") {
    const fix = /[{,]/.test(token) ? "Put several rules in one array: [{…}, {…}]." : undefined;
    return fault("More text follows the end of the JSON.", fix);
  }
  if (text[from - 1] === '"' && length > 0 && !/^[{}[\]]/.test(token) && token.charCodeAt(0) < 0x2000) {
    if (error !== "ColonExpected") {
      const fix = 'Inside a string, write a double quote as \\", or use single quotes.';
      return fault("The string ends here, but more text follows it.", fix, from - 1, from);
    }
  }
  if (error === "InvalidSymbol") {
    const { message, fix, shown } = describeSymbol(token, text.slice(0, from));
    return fault(message, fix, from, from + shown);
  }

  const expected = EXPECTED[error] ?? "valid JSON";
  if (length > 0) return fault(`Expected ${expected} before ${token.slice(0, 30)}.`);
  const end = text.trimEnd().length;
  return fault(`The file ends where ${expected} is expected.`, undefined, end, end);
}

function describeSymbol(token: string, before: string): { message: string; fix: string; shown: number } {
  const first = String.fromCodePoint(token.codePointAt(0) ?? 0);
  const character = (message: string, fix: string) => ({ message, fix, shown: first.length });
  const named = `${first} (${codePoint(first)})`;
  const plain = first.normalize("NFKC");

  if (CURLY_QUOTE.test(first))
    return character(`The curly quote ${named} is not JSON.`, 'Write a straight ".');
  if (first === "'") return character("JSON strings stand in double quotes.", "Write \" in place of '.");
  if (token.startsWith("```")) {
    return {
      message: "A Markdown code fence is not JSON.",
      fix: "Remove the ``` lines around the JSON.",
      shown: 3,
    };
  }
  if (token === "NaN" || token === "Infinity") {
    return {
      message: `JSON has no ${token}.`,
      fix: "Write a number, or leave the property out.",
      shown: token.length,
    };
  }
  if (first === "#") return character("# does not start a comment in a rule file.", "Write //.");
  if (/[\p{Z}\p{C}]/u.test(first)) {
    return character(`The invisible character ${codePoint(first)} is not JSON.`, "Remove it.");
  }
  if (plain !== first && /^[ -~]$/.test(plain)) {
    return character(`The full-width character ${named} is not JSON.`, `Write ${plain} in its place.`);
  }
  if (!/[\p{L}$_]/u.test(first)) return character(`${named} is not JSON here.`, "Remove it.");

  const word = token.slice(0, 30);
  const literal = OTHER_LANGUAGES.get(word.toLowerCase());
  const fix =
    before.trim() === ""
      ? "The file must hold JSON, which starts with { or [."
      : `Write ${literal ?? JSON.stringify(word)}.`;
  return { message: `The word ${word} has no quotes.`, fix, shown: word.length };
}

function codePoint(text: string): string {
  return `U+${(text.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
}
