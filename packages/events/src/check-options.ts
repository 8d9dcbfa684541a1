import { INPUT_FORMATS, type ReadOptions } from "./read-options.ts";

const CHOICES = {
  format: INPUT_FORMATS,
  dateOrder: ["dmy", "mdy", "ymd"],
  decimalSeparator: [".", ","],
} as const;

/** Refuses values that would otherwise be read as some other choice, and spells `tsv` out. */
export function checkedOptions(options: ReadOptions): ReadOptions {
  for (const name of Object.keys(CHOICES) as (keyof typeof CHOICES)[]) {
    const choices: readonly string[] = CHOICES[name];
    const value = options[name];
    if (value === undefined || choices.includes(value)) continue;
    const listed = choices.map((choice) => `"${choice}"`).join(", ");
    throw new RangeError(`${name} must be one of ${listed}, not ${JSON.stringify(value)}.`);
  }
  const { format, columns, rules } = options;
  if (columns !== undefined && !Array.isArray(columns))
    throw new TypeError("columns must be an array of names.");
  const { timeParts, timeField, eventsPath, linePattern } = options;
  if (
    timeParts !== undefined &&
    !(Array.isArray(timeParts) && timeParts.length > 0 && timeParts.every(isName))
  )
    throw new TypeError("timeParts must be an array of fields' names.");
  if (timeParts !== undefined && timeField !== undefined)
    throw new TypeError("timeParts and timeField both say where the time is. Give one of them.");
  if (eventsPath !== undefined && !isName(eventsPath))
    throw new TypeError("eventsPath must be a path such as data.items.");
  if (linePattern !== undefined && !isName(linePattern))
    throw new TypeError("linePattern must be the text of a regular expression.");
  if (rules !== undefined && typeof rules !== "function" && !Array.isArray(rules))
    throw new TypeError("rules must be an array of rule documents.");
  const delimiter = options.delimiter === "tab" ? "\t" : options.delimiter;
  return format === "tsv"
    ? { ...options, format: "csv", delimiter: delimiter ?? "\t" }
    : { ...options, delimiter };
}

function isName(value: unknown): boolean {
  return typeof value === "string" && value !== "";
}
