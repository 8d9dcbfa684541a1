/** Any other log, by a regular expression whose named groups are the fields. */

import type { EventData } from "@weir/engine";
import { RE2JS } from "re2js";
import { quoted } from "../event-file-error.ts";
import { longestSafeLine } from "./backtracking.ts";
import type { LineFormat } from "./line-format.ts";
import type { LogField } from "./log-field.ts";

const NOT_PRINTABLE = /[^\t -~]/;

export const linePattern: LineFormat = (fields, reading) => {
  const pattern = reading.options.linePattern as string;
  const refuse = (fault: string) =>
    reading.refusal({ message: `The line pattern ${fault}`, asks: "linePattern" });
  let linear: RE2JS;
  try {
    linear = RE2JS.compile(pattern);
  } catch (error) {
    const reason = (error as Error).message.replace(/^error parsing regexp: /, "").slice(0, 200);
    const unsupported = /\(\?<?[=!]|\\[1-9k]/.test(pattern)
      ? " Lookaround and back-references cannot be used."
      : "";
    throw refuse(`is not a valid regular expression: ${reason}.${unsupported}`);
  }
  const groups = Object.entries(linear.namedGroups() as Record<string, number>).sort((a, b) => a[1] - b[1]);
  if (groups.length === 0) throw refuse(String.raw`has no named group. Write each field as in (?<user>\S+).`);
  const quick = quickForm(pattern);
  reading.untyped = true;

  let columns: LogField[] = [];
  const refit = () => {
    columns = groups.map(([name]) => fields.named(name));
  };
  refit();

  function match(text: string): readonly (string | null | undefined)[] | undefined {
    if (quick !== undefined && text.length <= quick.longest && !NOT_PRINTABLE.test(text)) {
      quick.expression.lastIndex = 0;
      const found = quick.expression.exec(text);
      if (found !== null) return found;
    }
    const matcher = linear.matcher(text);
    return matcher.find()
      ? Array.from({ length: linear.groupCount() + 1 }, (_, at) => matcher.group(at))
      : undefined;
  }

  function read(text: string): EventData | string {
    const found = match(text);
    if (found === undefined) return `The line does not fit the line pattern: ${quoted(text)}.`;
    const event: EventData = {};
    for (let at = 0; at < groups.length; at++) {
      const value = found[(groups[at] as [string, number])[1]];
      if (value) (columns[at] as LogField).setUntyped(event, value);
    }
    return event;
  }
  return { read, refit };
};

function quickForm(pattern: string): { expression: RegExp; longest: number } | undefined {
  const source = pattern.replace(/\\.|\(\?P</g, (piece) => (piece === "(?P<" ? "(?<" : piece));
  try {
    return { expression: new RegExp(source, "y"), longest: longestSafeLine(source) };
  } catch {
    return undefined;
  }
}
