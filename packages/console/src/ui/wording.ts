/** Small numbers, as tests use, are no dates. */
const isDate = (time: number): boolean => time > 1e10 && time < 8.64e15;

/** In UTC, as events and the command line have it. */
export function timeText(time: number | null): string {
  if (time === null || Number.isNaN(time)) return "no time";
  if (!Number.isFinite(time)) return "the end";
  if (!isDate(time)) return `${Math.round(time * 1000) / 1000} ms`;
  return new Date(time)
    .toISOString()
    .replace("T", " ")
    .replace(/(\.000)?Z/, "");
}

/** Only as exact as an axis needs whose ticks are `step` ms apart. */
export function tickText(time: number, step: number): string {
  if (!isDate(time)) return timeText(time);
  const [from, to] =
    step >= 864e5
      ? [0, 10]
      : step >= 216e5
        ? [5, 16]
        : step >= 6e4
          ? [11, 16]
          : step >= 1e3
            ? [11, 19]
            : [14, 23];
  return new Date(time).toISOString().replace("T", " ").slice(from, to);
}

export function valueText(value: unknown): string {
  return typeof value === "string" ? value : (JSON.stringify(value) ?? "");
}

export function keyLabel(key: unknown): string {
  return key === null || key === undefined ? "" : [key].flat().map(valueText).join(" · ");
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** The end goes without its date where that is the start's. */
export function spanText(start: number | null, end: number | null): string {
  const [from, to] = [timeText(start), timeText(end)];
  if (from === to) return from;
  return `${from} → ${isDate(start ?? 0) && to.startsWith(from.slice(0, 11)) ? to.slice(11) : to}`;
}

/** Such as "a, b, and c". */
export const listed = (items: readonly string[]): string => new Intl.ListFormat("en").format(items);

export const quoted = (value: unknown): string => `“${valueText(value)}”`;

/** A moment of the service's own clock, to the second. */
export const clockText = (iso: string): string =>
  `${timeText(Math.floor(Date.parse(iso) / 1000) * 1000)} UTC`;
