import { formatNumber } from "./table.mjs";

const WIDTH = 760;
const LABELS_END = 110;
const LONGEST_BAR = 470;
const BAR = 18;
const ROW = 54;
const TOP = 62;
// Mid tones, which read on a white page and on a dark one whatever the viewer's own theme is.
const INK = "#767f8b";
const WEIR = "#2f81f7";
const FLINK = "#d9822b";

const text = (x, y, content, attributes = "") => `<text x="${x}" y="${y}"${attributes}>${content}</text>`;
const bar = (x, y, width, fill) =>
  `<rect x="${x}" y="${y}" width="${width.toFixed(1)}" height="${BAR}" rx="2" fill="${fill}"/>`;

/** Events a second for each of `workloads`, `{ name, weir, flink }`, on one linear scale from zero. */
export function drawChart(workloads) {
  const height = TOP + ROW * workloads.length;
  const fastest = Math.max(...workloads.flatMap(({ weir, flink }) => [weir, flink]));
  const rows = workloads.flatMap(({ name, weir, flink }, index) => {
    const y = TOP + ROW * index;
    const labelledBar = (top, speed, fill, note = "") => {
      const width = (speed / fastest) * LONGEST_BAR;
      const label = text((LABELS_END + width + 8).toFixed(1), top + 14, formatNumber(speed / 1e6) + note);
      return bar(LABELS_END, top, width, fill) + label;
    };
    const ratio = `<tspan dx="10" font-weight="600" fill="${WEIR}">${formatNumber(weir / flink)}× Flink</tspan>`;
    return [
      text(LABELS_END - 10, y + BAR + 6, name, ' text-anchor="end" font-weight="600"'),
      labelledBar(y, weir, WEIR, ratio),
      labelledBar(y + BAR + 2, flink, FLINK),
    ];
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img" font-family="system-ui, sans-serif" font-size="14" fill="${INK}">
<title>Events a second of Weir and of Flink CEP, by workload</title>
${text(LABELS_END, 18, "Millions of events a second, on one thread", ' font-size="16" font-weight="600"')}
${bar(LABELS_END, 30, BAR, WEIR)}${text(LABELS_END + 24, 44, "Weir")}
${bar(LABELS_END + 80, 30, BAR, FLINK)}${text(LABELS_END + 104, 44, "Flink CEP, operator alone")}
${rows.join("\n")}
</svg>
`;
}
