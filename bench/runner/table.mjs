/** Rows as a Markdown table, padded so that it reads in a terminal and the formatter leaves it alone. */

/** Whole counts in full; measured values to three digits, which is more than a run repeats. */
export function formatNumber(value) {
  return value.toLocaleString("en-US", Number.isInteger(value) ? {} : { maximumSignificantDigits: 3 });
}

function withUnit(value, unit = "") {
  if (typeof value !== "number") return String(value ?? "not measured");
  if (unit === "x" || unit === "×") return `${formatNumber(value)}×`;
  return `${formatNumber(value)}${unit === "%" ? "" : " "}${unit}`.trimEnd();
}

export const hasTarget = ({ atLeast, atMost }) => atLeast !== undefined || atMost !== undefined;

export function meetsTarget({ value, atLeast = -Infinity, atMost = Infinity }) {
  return typeof value === "number" && value >= atLeast && value <= atMost;
}

function describeTarget(row, judged) {
  if (!hasTarget(row)) return "";
  const bounds = [
    row.atLeast !== undefined && `at least ${withUnit(row.atLeast, row.unit)}`,
    row.atMost !== undefined && `at most ${withUnit(row.atMost, row.unit)}`,
  ];
  const verdict = row.value === null ? "" : meetsTarget(row) ? ": met" : ": **missed**";
  return bounds.filter(Boolean).join(", ") + (judged ? verdict : "");
}

/** Targets hold at full size only, so a smaller run is not `judged`. The manual shows no `targets`. */
export function formatTable(rows, { judged, targets = true }) {
  const lines = [
    ["Measure", "Result", "Target", "Detail"],
    ...rows.map((row) => [
      row.measure,
      withUnit(row.value, row.unit),
      targets ? describeTarget(row, judged) : "",
      row.detail ?? "",
    ]),
  ].map((cells) => cells.map((cell) => String(cell).replaceAll("|", "\\|")));
  const used = [0, 1, 2, 3].filter((column) => lines.slice(1).some((cells) => cells[column] !== ""));
  const widthOf = (column) => Math.max(...lines.map((cells) => cells[column].length));
  const print = (cells, fill) =>
    `| ${used.map((column) => cells[column].padEnd(widthOf(column), fill)).join(" | ")} |`;
  const [head, ...body] = lines.map((cells) => print(cells, " "));
  return [head, print(Array(4).fill("---"), "-"), ...body].join("\n");
}
