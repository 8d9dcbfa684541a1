import { type Problem, remedy } from "./advice.ts";
import { shellWord } from "./event-file-error.ts";
import { kindOfText } from "./time/time-kinds.ts";

const LONGEST_LOOK = 1000;
/** Patterns for a time at the start of a line: in brackets, or as some words, the most first. */
const TIME_PATTERNS = [
  String.raw`^\[(?<timestamp>[^\]]+)\] *(?<message>.*)`,
  ...[5, 4, 3, 2, 1].map(
    (words) => `^(?<timestamp>${Array(words).fill(String.raw`\S+`).join(" +")}) +(?<message>.*)`,
  ),
];

/** What to say of text in no known format. The setting that it shows has been tried on `sample`. */
export function unknownText(
  sample: readonly string[],
  known: ReadonlySet<string>,
  message = "This text is not JSON, not a table, and not a log in a known format.",
): Problem {
  const lines = sample.filter((line) => /^\S/.test(line)).map((line) => line.slice(0, LONGEST_LOOK));
  const names = (lines[0] ?? "").trimEnd().toLowerCase().split(" ");
  const isTable =
    lines.length > 1 && lines.every((line) => line.trimEnd().split(" ").length === names.length);
  if (isTable && names.every((name) => /^\p{L}[^=]*$/u.test(name)) && names.some((name) => known.has(name))) {
    return {
      message,
      flags:
        'If spaces part its columns, add --delimiter " ". Otherwise name the parts of a line with --line-pattern.',
      remedies: [remedy("Part the columns at spaces", { delimiter: " " })],
      asks: "linePattern",
    };
  }
  const findsTimes = (pattern: string) => {
    const expression = new RegExp(pattern);
    const times = lines.map((line) => expression.exec(line)?.groups?.timestamp ?? "");
    // A word such as INFO after the time would pass for a zone.
    const good = times.filter(
      (time) => kindOfText(time) === "moment" && !/ (?!UTC|GMT)[A-Z]{3,5}$/.test(time),
    );
    return good.length * 2 > lines.length;
  };
  const linePattern = TIME_PATTERNS.find(findsTimes) ?? "(?<message>.*)";
  return {
    message,
    flags: `Name the parts of a line with a regular expression, as in --line-pattern ${shellWord(linePattern)}.`,
    remedies: [
      remedy(`Read each line as ${linePattern.includes("timestamp") ? "a time and " : ""}a message`, {
        linePattern,
      }),
    ],
    asks: "linePattern",
  };
}
