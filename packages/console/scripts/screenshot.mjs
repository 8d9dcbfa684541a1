// Takes docs/console.png again: npm run build && node packages/console/scripts/screenshot.mjs
import { fileURLToPath } from "node:url";
import { csvFile, shopEvents } from "../test/browser/browser.mjs";
import { withConsole } from "./with-console.mjs";

const path = fileURLToPath(new URL("../../../docs/console.png", import.meta.url));

await withConsole({ viewport: { width: 1400, height: 870 }, colorScheme: "light" }, async (page) => {
  await page.locator("input[type=file]").setInputFiles(csvFile("shop.csv", shopEvents(70, 5, 40_000)));
  await page.getByText("70 events").waitFor();
  await page.locator(".lane .miss").first().waitFor();
  await page
    .getByRole("button", { name: /^Match/ })
    .first()
    .click();
  await page.locator(".story").waitFor();
  await page.mouse.move(0, 0);
  await page.screenshot({ path });
});
