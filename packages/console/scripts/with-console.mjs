import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { spawnService } from "../../../test/support/service-process.mjs";
import { launchBrowser } from "../test/browser/browser.mjs";

const RULE = new URL("../../../fixtures/scenarios/04-unpaid-orders.json", import.meta.url);

/** Hands `use` the built console, open on the rule of unpaid orders. `options` are those of Playwright's page. */
export async function withConsole(options, use) {
  const { $schema: _schema, ...rule } = JSON.parse(readFileSync(RULE, "utf8"));
  const cwd = mkdtempSync(join(tmpdir(), "weir-"));
  const browser = await launchBrowser();
  const service = await spawnService([], { cwd });
  try {
    await service.putRule(rule);
    const page = await browser.newPage(options);
    page.setDefaultTimeout(120_000);
    await page.goto(`${service.url}/#/rule?name=${rule.id}`);
    await page.locator(".lane").first().waitFor();
    await use(page);
  } finally {
    await Promise.all([browser.close(), service.kill()]);
    rmSync(cwd, { recursive: true, force: true });
  }
}
