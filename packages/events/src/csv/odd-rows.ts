/** Rows that a spreadsheet's author put among the events, judged by the rows around them. */

const TOTAL =
  /^(?:(?:grand|sub|overall)[ -]?)?(?:totals?|sum|summe|gesamt(?:summe|ergebnis)?|zwischensumme|totale|totaal|total général|合计|总计|小计|合計|総計|итого)(?: ?:)?$/i;
const LONGEST_TOTAL = 16;
/** Ten digits in a row are rather an epoch time or an id. */
const AMOUNT = /^(?!\d{10})[^\p{L}\d]{0,3}(?:[A-Z]{3} ?)?\d[\d.,'\s]*(?:[^\d]{0,4})$/u;
const UNIT =
  /^(?:[[(].{1,24}[\])]|[°º].{1,2}|deg ?[cf]?|%.{0,3}|\p{Sc}|[a-zµ°]{1,4}[/·^][a-z\d²³/^-]{1,5}|[kmµuchMG]?(?:m|g|s|l|L|V|A|W|Wh|Pa|Hz|B|J|N|bar)[23²³]?|K|h|min|sec|secs|seconds|ppm|ppb|psi|rpm|dB|dBm|lux|mph|ft|lbs?|pcs|units?|count|celsius|percent|USD|EUR|GBP|UTC|[yY]{4}.{4,20})$/u;
const PLACEHOLDER = /^(?:n\/a|n\/d|\(null\)|\(none\)|\(empty\))$/i;

function isValue(cell: string): boolean {
  return /^[-+(]?\p{Sc}?\.?\d/u.test(cell);
}

/**
 * A label such as Total, and then only amounts. A firm may be called Total too, so the row must also differ
 * from the one above: the label stands under a date or a number, or a cell is empty under a filled one.
 */
export function isTotalRow(cells: readonly string[], above: readonly string[]): boolean {
  let first = 0;
  while (cells[first] === "") first++;
  const label = cells[first] as string;
  if (label.length > LONGEST_TOTAL || label.charCodeAt(0) < 65 || !TOTAL.test(label)) return false;
  const rest = cells.slice(first + 1).filter(Boolean);
  if (rest.length === 0 || !rest.every((cell) => cell.length < 40 && AMOUNT.test(cell))) return false;
  return isValue(above[first] ?? "") || above.some((cell, at) => cell !== "" && !cells[at]);
}

/** A row without values, which has a unit over a column of them. */
export function isUnitsRow(cells: readonly string[], below: readonly string[][]): boolean {
  if (cells.some((cell) => isValue(cell) && !/^1\/[a-z]+$/.test(cell))) return false;
  const overValues = cells.filter((cell, at) => {
    const column = below.map((row) => row[at] ?? "").filter(Boolean);
    return cell !== "" && column.length > 0 && column.filter(isValue).length >= 0.9 * column.length;
  });
  const units = overValues.filter((cell) => UNIT.test(cell) && !PLACEHOLDER.test(cell));
  // A filled cell over text, such as a user's name, speaks for an event with a placeholder in it.
  const others = cells.filter(
    (cell) => cell !== "" && cell !== "-" && !UNIT.test(cell) && !overValues.includes(cell),
  );
  return units.length > 0 && units.length * 2 >= overValues.length && others.length < units.length;
}

/** Whether a short row's cells are of the same kinds as the first cells of a whole row. */
export function fitsUnder(cells: readonly string[], above: readonly string[]): boolean {
  if (cells[0]?.startsWith("#")) return false;
  return cells.every((cell, at) => cell === "" || !above[at] || isValue(cell) === isValue(above[at]));
}
