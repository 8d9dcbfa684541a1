import type { Fault, Span } from "./syntax.ts";

const GROUPED = /(?<![\w.])(?:[1-9]\d{0,2}(?:[,_' ]\d{2,3})*[,_' ]\d{3}(?:\.\d+)?|(\d+,\d{1,2}))(?![\w.])/g;
const REACH = 40;

/** The number around an offset, if it is written as people write them: `10,000`, `10 000` or `1,5`. */
export function groupedNumberAt(text: string, offset: number): { span: Span; fault: Fault } | undefined {
  const from = Math.max(0, offset - REACH);
  for (const found of text.slice(from, offset + REACH).matchAll(GROUPED)) {
    const [written, hasDecimalComma] = found;
    const start = from + found.index;
    if (offset < start || offset >= start + written.length) continue;
    const replacement = hasDecimalComma ? written.replace(",", ".") : written.replace(/[^\d.]/g, "");
    const why = hasDecimalComma ? "decimals follow a point" : "nothing stands between its digits";
    const message = `\`${written}\` is not a number: ${why}.`;
    return {
      span: { start, end: start + written.length },
      fault: { code: "invalid-number", message, fix: `Write \`${replacement}\`.`, replacement },
    };
  }
  return undefined;
}
