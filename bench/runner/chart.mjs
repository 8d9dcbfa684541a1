import { formatNumber } from "./table.mjs";

const WIDTH = 760;
const LABELS_END = 110;
const LONGEST_BAR = 470;
const BAR = 18;
const GAP = 16;
const TOP = 62;
// Mid tones, which read on a white page and on a dark one whatever the viewer's own theme is.
const INK = "#767f8b";
const ENGINES = [
  { id: "weir", title: "Weir", fill: "#2f81f7" },
  { id: "esper", title: "Esper", fill: "#3fa66b" },
  { id: "flink", title: "Flink CEP, operator alone", fill: "#d9822b" },
];

const text = (x, y, content, attributes = "") => `<text x="${x}" y="${y}"${attributes}>${content}</text>`;
const bar = (x, y, width, fill) =>
  `<rect x="${x}" y="${y}" width="${width.toFixed(1)}" height="${BAR}" rx="2" fill="${fill}"/>`;

/** Events a second for each of `workloads`, `{ name, weir, esper?, flink }`, on one linear scale from zero. */
export function drawChart(workloads) {
  const fastest = Math.max(...workloads.flatMap((speeds) => ENGINES.map(({ id }) => speeds[id] ?? 0)));
  const shapes = ENGINES.map(
    ({ title, fill }, at) =>
      bar(LABELS_END + 90 * at, 30, BAR, fill) + text(LABELS_END + 90 * at + 24, 44, title),
  );
  let y = TOP;
  for (const speeds of workloads) {
    shapes.push(text(LABELS_END - 10, y + 14, speeds.name, ' text-anchor="end" font-weight="600"'));
    for (const { id, fill } of ENGINES.filter((engine) => speeds[engine.id])) {
      const width = (speeds[id] / fastest) * LONGEST_BAR;
      const ratio = id === "weir" ? "" : ` (Weir is ${formatNumber(speeds.weir / speeds[id])}×)`;
      const label = text((LABELS_END + width + 8).toFixed(1), y + 14, formatNumber(speeds[id] / 1e6) + ratio);
      shapes.push(bar(LABELS_END, y, width, fill) + label);
      y += BAR + 2;
    }
    y += GAP;
  }
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${y}" viewBox="0 0 ${WIDTH} ${y}" role="img" font-family="system-ui, sans-serif" font-size="14" fill="${INK}">
<title>Events a second of Weir, Esper and Flink CEP, by workload</title>
${text(LABELS_END, 18, "Millions of events a second, on one thread", ' font-size="16" font-weight="600"')}
${shapes.join("\n")}
</svg>
`;
}
