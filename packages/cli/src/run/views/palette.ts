import { hasColor } from "../../authoring/output.ts";

const CODES = {
  match: "1;32",
  timeout: "1;33",
  late: "35",
  error: "1;31",
  warning: "33",
  strong: "1",
  faint: "2",
};

export type Palette = Record<keyof typeof CODES, (text: string) => string>;

export function paletteFor(stream: NodeJS.WriteStream): Palette {
  const paint = (code: string) => (text: string) => (hasColor(stream) ? `\x1b[${code}m${text}\x1b[0m` : text);
  return Object.fromEntries(Object.entries(CODES).map(([name, code]) => [name, paint(code)])) as Palette;
}
