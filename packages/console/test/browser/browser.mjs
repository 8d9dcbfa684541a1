// Plain JavaScript without vitest, so that the screenshot and measuring scripts can use it too.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

function findChromium() {
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
    NAMES.map((name) => join(folder, name)),
  );
  const found = process.env.WEIR_CHROMIUM ?? onPath.find(existsSync);
  if (!found)
    throw new Error(
      "Chromium was not found. Install it (.ci/chromium does on Debian), or set WEIR_CHROMIUM.",
    );
  return found;
}

/** A browser that makes no connection of its own. */
export function launchBrowser() {
  const quiet = ["quic", "gpu", "background-networking", "component-update", "sync"].map(
    (it) => `--disable-${it}`,
  );
  return chromium.launch({ executablePath: findChromium(), args: [...quiet, "--no-first-run"] });
}

/** Seeded orders and payments of a shop, a second apart, as scenario 4 reads them. */
export function shopEvents(count, users, spacing = 1000) {
  let state = 7;
  const random = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  return Array.from({ length: count }, (_, at) => {
    const [user, kind] = [random(), random()];
    return {
      timestamp: new Date(Date.UTC(2025, 9, 14, 9) + at * spacing).toISOString(),
      userId: `user-${1 + Math.floor(user * users)}`,
      action: kind < 0.55 ? "order" : kind < 0.75 ? "pay" : "view",
      amount: 5 + Math.floor(random() * 120),
    };
  });
}

export function csvFile(name, events) {
  const rows = [Object.keys(events[0]), ...events.map(Object.values)];
  return { name, mimeType: "text/csv", buffer: Buffer.from(rows.map((row) => row.join(",")).join("\n")) };
}
