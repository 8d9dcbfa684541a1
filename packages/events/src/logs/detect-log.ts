/** Tells the known text logs by their first lines. Their parsers are loaded only when one is found. */

import type { LogFormat } from "../read-options.ts";

const HOST = String.raw`(?!(?:TRACE|DEBUG|INFO|NOTICE|WARN|WARNING|ERROR|FATAL|CRITICAL) )[\w.:@/-]+`;
const PAIR = String.raw`[^\s=",;|]+=(?:"[^"\\]*(?:\\.[^"\\]*)*"|[^\s"]*)`;

const LINE_FORMS: readonly [LogFormat, RegExp][] = [
  [
    "access",
    /^(?:\S+ ){3,6}\[\d\d\/[A-Z][a-z]{2}\/\d{4}:\d\d:\d\d:\d\d[^\]]{0,20}\] ".*" (?:\d{3}|-) (?:\d+|-)/,
  ],
  ["syslog", /^(?:\d{1,6} )?<\d{1,3}>1 (?:\d{4}-\S+|-) \S+ \S+ \S+ \S+ [-[]/],
  [
    "syslog",
    /^(?:<\d{1,3}> ?)?[A-Z][a-z]{2} [ \d]?\d (?:\d{4} )?\d\d:\d\d:\d\d(?:\.\d+)? (?!(?:[AP]M|INFO|DEBUG|WARN|ERROR)\b)[\w.:@/[\]-]+ /,
  ],
  [
    "syslog",
    new RegExp(
      String.raw`^(?:<\d{1,3}>)?\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-][\d:]+) (?:${HOST} [^\s:]+|[\w/.-]+\[[\w.]+\]):(?: |$)`,
    ),
  ],
  // Two pairs or more, among which single words may stand.
  ["logfmt", new RegExp(String.raw`^\s*${PAIR}(?:[ \t]+[^\s="]+){0,5}[ \t]+${PAIR}(?:\s|$)`)],
];

const LONGEST_LOOK = 4096;

/** Zeek and W3C say what they are in their first lines. In the others, at least half of the lines must fit. */
export function detectLog(lines: readonly string[]): LogFormat | undefined {
  const filled = lines
    .map((line) => withoutColours(line.slice(0, LONGEST_LOOK)))
    .filter((line) => line.trim() !== "");
  const directives = filled.filter((line) => line[0] === "#");
  if (directives.some((line) => /^#(separator \S|fields\t)/.test(line))) return "zeek";
  // With commas, the line is the header of a table.
  if (directives.some((line) => /^#Fields: ?[^,]+$/i.test(line))) return "w3c";
  // An indented line goes on from the one before, as in a stack trace.
  const starts = filled.filter((line, at) => line[0] !== "#" && (at === 0 || !/^\s/.test(line)));
  const formats = starts.map((line) => LINE_FORMS.find(([, form]) => form.test(line))?.[0]);
  return formats.find(
    (format) => format && formats.filter((other) => other === format).length * 2 >= starts.length,
  );
}

/** A log that was captured from a terminal has the codes that coloured it. */
export function withoutColours(line: string): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: the escape character is what is looked for
  return line.includes("\x1b") ? line.replace(/\x1b\[[\d;]{0,40}m/g, "") : line;
}
