// Times Try it out on 100,000 events: npm run build && node packages/console/scripts/measure.mjs
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { csvFile, shopEvents } from "../test/browser/browser.mjs";
import { withConsole } from "./with-console.mjs";

const EVENTS = 100_000;
const FORMATS = {
  csv: (events) => csvFile("", events).buffer,
  ndjson: (events) => events.map((event) => JSON.stringify(event)).join("\n"),
};

// A file on disk, since Playwright would unpack a buffer on the page's own thread.
const folder = mkdtempSync(join(tmpdir(), "weir-"));
const rows = [];
for (const [format, keys, spacing] of [
  ["csv", 2000, 50],
  ["ndjson", 2000, 50],
  ["csv", 1, 60_000],
]) {
  const file = join(folder, `shop.${format}`);
  writeFileSync(file, FORMATS[format](shopEvents(EVENTS, keys, spacing)));
  await withConsole({ viewport: { width: 1440, height: 900 } }, async (page) => {
    const longest = await page.evaluateHandle(() => {
      const seen = { ms: 0 };
      new PerformanceObserver((tasks) => {
        seen.ms = Math.max(seen.ms, ...tasks.getEntries().map(({ duration }) => duration));
      }).observe({ type: "longtask" });
      return seen;
    });
    const until = (selector, pattern) =>
      page.waitForFunction(
        ([css, text]) => new RegExp(text).test(document.querySelector(css)?.textContent ?? ""),
        [selector, pattern.source],
      );
    const row = { format, keys };
    async function time(name, action, ...condition) {
      const start = performance.now();
      await action();
      await until(...condition);
      row[`${name} (ms)`] = Math.round(performance.now() - start);
    }

    await time(
      "results",
      () => page.locator("input[type=file]").setInputFiles(file),
      ".outcome-head",
      /\d{3} matches/,
    );
    await time("then near misses", () => {}, ".details [role=tab]:nth-child(2)", /,\d{3}/);
    await time("an event's story", () => page.locator(".lanes").press("ArrowRight"), ".story", /Event/);
    const before = await page.locator(".outcome-head b").first().textContent();
    await time(
      "an edit",
      () => page.getByLabel("Fewest times").fill("4"),
      ".outcome-head b",
      new RegExp(`^(?!${before}$)`),
    );
    for (const key of "++++--0") await page.locator(".lanes").press(key);
    // The browser reports only tasks of 50 ms or more.
    rows.push({ ...row, "longest task (ms)": (await longest.evaluate(({ ms }) => ms)) || "under 50" });
  });
}
rmSync(folder, { recursive: true });
console.table(rows);
