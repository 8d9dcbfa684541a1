/** "1 rule", "1,000 rules". `Intl` would add milliseconds to the start of every command. */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${grouped(count)} ${count === 1 ? singular : plural}`;
}

export function grouped(count: number): string {
  return String(count).replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

/** A value as JSON on one line, cut short when it is long. */
export function brief(value: unknown, most = 120): string {
  const text = JSON.stringify(value) ?? "null";
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}

const NO_WIDTH = /[\p{M}\u200B-\u200D]/u;
const DOUBLE_WIDTH =
  /[\p{Emoji_Presentation}\u1100-\u115F\u2E80-\u303E\u3041-\uA4CF\uAC00-\uD7A3\uF900-\uFAFF\uFE30-\uFE6F\uFF01-\uFF60\uFFE0-\uFFE6\u{20000}-\u{3FFFD}]/u;

/** The cells that `text` fills in a terminal, so that carets and columns line up in any script. */
export function displayWidth(text: string): number {
  let width = 0;
  for (const character of text) {
    if (character <= "~") width += 1;
    else if (!NO_WIDTH.test(character)) width += DOUBLE_WIDTH.test(character) ? 2 : 1;
  }
  return width;
}

/** Milliseconds as an ISO time. Small numbers, as tests use, are left as they are. */
export function timeText(time: number | null): string {
  if (time === null || Number.isNaN(time)) return "no time";
  if (!Number.isFinite(time)) return "the end";
  const isDate = time > 1e10 && time < 8.64e15;
  return isDate ? new Date(time).toISOString().replace(".000Z", "Z") : `time ${time}`;
}

export function padded(text: string, width: number): string {
  return text + " ".repeat(Math.max(0, width - displayWidth(text)));
}
