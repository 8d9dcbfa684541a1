import { createEngine } from "@weir/engine";
import { expect, test } from "vitest";
import { startService } from "../../../../test/support/service.ts";
import { scratch } from "../../../../test/support/weir.ts";
import { order, UNPAID } from "../scenarios.ts";
import { csvFile, shopEvents } from "./browser.mjs";
import { button, field, openConsole, openTab, paste, ruleLink, save, shows } from "./support.ts";

async function openUnpaid() {
  const service = await startService();
  await service.putRule(UNPAID);
  const page = await openConsole(service, ruleLink(UNPAID.id));
  return { service, page, explanation: page.getByRole("region", { name: "Explanation" }) };
}

test("a dropped file is drawn, and events and near misses are explained, by mouse and by keyboard", async () => {
  const { page, explanation } = await openUnpaid();
  const events = [
    order(0),
    order(1),
    order(2),
    order(3, "u2"),
    order(4, "u2"),
    order(5, "u2"),
    order(6, "u2", "pay"),
    order(1, "u3"),
  ];
  const text = `${csvFile("", events).buffer}\nbroken`;
  const dataTransfer = await page.evaluateHandle((content) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([content], "shop.csv"));
    return transfer;
  }, text);
  const pane = page.getByRole("region", { name: "Try it out" });
  await pane.dispatchEvent("drop", { dataTransfer });
  await shows(pane, "1 line gave no event.Line 10");
  await shows(pane, "Allow a lateness of 5 minutes");
  expect(await page.locator(".lane > span").allTextContents()).toEqual(["u1", "u3", "u2"]);
  const marks = [".dot.match", ".dot.late", ".bar.match", ".windows rect"].map((mark) =>
    page.locator(`.lane ${mark}`).count(),
  );
  expect(await Promise.all(marks)).toEqual([3, 1, 1, 1]);

  await page.locator(".dot.late").click();
  await shows(explanation, "Came 5m too late");
  await page.keyboard.press("ArrowDown");
  await shows(explanation, 'Taken by "orders" for attempt #4');
  for (let presses = 0; presses < 3; presses++) await page.keyboard.press("ArrowRight");
  await shows(explanation, /Event #7.*"payment" forbids/);
  await openTab(page, "Near misses");
  await button(page, /^Attempt #4/).click();
  await shows(explanation, /Attempt #4.*Event #6.*"payment" forbids/);

  await button(page, "Time and format").click();
  await field(page, "Allowed lateness").fill("5 minutes");
  await button(page, "Apply").click();
  await page.locator(".dot.late").waitFor({ state: "detached" });
  await page.reload();
  await shows(pane, "shop.csv 8 events");
});

test("100,000 events give the engine's results on a page of bounded size, and one key of them becomes a test", async () => {
  const { page, service, explanation } = await openUnpaid();
  const events = shopEvents(100_000, 2000, 50);
  const engine = createEngine({ rules: [UNPAID] });
  const matches = [...events.flatMap((event) => engine.push(event)), ...engine.end()];
  await page.locator("input[type=file]").setInputFiles(csvFile("shop.csv", events));
  await shows(page.locator(".outcome-head"), `${matches.length.toLocaleString("en")} matches2,000 keys`);
  expect(page.workers().length).toBeGreaterThan(0);
  expect(await page.locator(".timeline *").count()).toBeLessThan(5000);
  await button(page, "Keep as a test").click();
  await shows(page.getByRole("alert"), "these are 100,000");

  const { key } = matches.findLast((match) => match.key.length === "user-1000".length);
  await field(page, "Find a key").fill(key);
  await page.locator(".lane .bar").last().click();
  await shows(explanation, `Match ${key}`);
  await button(page, "Keep this key as a test").click();
  await shows(page.getByRole("tabpanel", { name: "Tests" }), /(Passes.*){5}/s);
  await save(page, 2);
  const kept = (await service.get(`/v1/rules/${UNPAID.id}`)).body.tests.at(-1);
  expect(kept.events).toEqual(events.filter(({ userId }) => userId === key));
  expect(kept.outputs).toEqual(matches.filter((match) => match.key === key).map(({ output }) => output));
});

test("a rule that calls the service's own function is valid, and says that it cannot be tried", async () => {
  const cwd = scratch({ "functions.mjs": "export const risk = (amount) => amount * 2;" });
  const service = await startService(["--functions", "functions.mjs"], { cwd });
  await service.putRule({ id: "risky", pattern: [{ name: "order", where: "risk(amount) > 5" }] });
  const page = await openConsole(service, ruleLink("risky"));
  await paste(page, [order(0)]);
  await shows(page.getByRole("region", { name: "Try it out" }), "risk() is a function of the service");
  await page.getByText("The rule is valid", { exact: true }).waitFor();
});
