/** The latest rows of each suite, and their place in the manual. */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { drawChart } from "./chart.mjs";
import { formatTable } from "./table.mjs";

const CACHE = new URL("../../.cache/bench/", import.meta.url);
const PAGE = new URL("../../docs/performance.md", import.meta.url);
const CHART = new URL("../../docs/performance.svg", import.meta.url);

// A small run has a file of its own, so that it never replaces full-size figures.
const cacheFile = (suite, scale) => new URL(`${suite}${scale < 1 ? ".small" : ""}.json`, CACHE);

export function keepRows(suite, scale, rows) {
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(cacheFile(suite, scale), JSON.stringify(rows, null, 2));
}

export function keptRows(suite, scale) {
  const file = cacheFile(suite, scale);
  return existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : undefined;
}

/** Rewrites the tables of `rowsBySuite`, and the chart if some rows have `bars`. Returns what it could not do. */
export function writeFigures(rowsBySuite) {
  const workloads = [...rowsBySuite.values()].flat().flatMap((row) => row.bars ?? []);
  if (workloads.length > 0) writeFileSync(CHART, drawChart(workloads));
  if (!existsSync(PAGE)) return ["docs/performance.md does not exist."];

  let page = readFileSync(PAGE, "utf8");
  const problems = [];
  for (const [suite, rows] of rowsBySuite) {
    const opening = `<!-- figures:${suite} -->`;
    const start = page.indexOf(opening);
    const end = page.indexOf("<!-- /figures -->", start);
    if (rows.some((row) => row.failed))
      problems.push(`The figures of ${suite} were not written, since it failed.`);
    else if (start < 0 || end < 0)
      problems.push(`docs/performance.md has no ${opening} … <!-- /figures -->.`);
    else
      page = `${page.slice(0, start)}${opening}\n\n${formatTable(rows, { targets: false })}\n\n${page.slice(end)}`;
  }
  writeFileSync(PAGE, page);
  return problems;
}
