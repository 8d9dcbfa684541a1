import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { startService } from "../../../../test/support/service.ts";
import { order, UNPAID } from "../scenarios.ts";
import { csvFile } from "./browser.mjs";
import { button, field, goToSection, openConsole, ruleLink, save, shows } from "./support.ts";

const STILL = ["--idle-timeout", "off"];
const each = (id, where, select) => ({ id, keyBy: "userId", pattern: [{ name: "event", where }], select });

test("yesterday's alert is found behind 30,000 newer results, and a search is paged and exported", async () => {
  const service = await startService(STILL);
  await service.putRule(each("orders", "action == order", { amount: "amount", note: "note" }));
  await service.putRule(each("views", "action == view"));
  const notes = ['=HYPERLINK("x")', "007"];
  await service.send(
    Array.from({ length: 120 }, (_, at) => ({ ...order(at, `u${at % 60}`), amount: -at, note: notes[at] })),
  );
  for (let batch = 0; batch < 3; batch++)
    await service.send(Array(10_000).fill(order(24 * 60, "other", "view")));

  const page = await openConsole(service);
  await goToSection(page, "Results");
  const table = page.getByRole("region", { name: "Stored results" });
  const column = (at) => table.locator(`.result-table:not(.stale) td:nth-child(${at})`).allTextContents();
  await field(page, "Key").fill("u0");
  await expect.poll(() => column(2)).toEqual(["2025-10-14 10:00:00", "2025-10-14 09:00:00"]);
  expect((await table.getByRole("columnheader").allTextContents()).slice(5)).toEqual(["amount", "note"]);
  expect(await column(7)).toEqual(["", notes[0]]);

  await field(page, "Key").fill("");
  await field(page, "From (UTC)").pressSequentially("10");
  await field(page, "Key").click();
  await page.getByText("A date needs its time of day").waitFor();
  await field(page, "From (UTC)").fill("2025-10-14T09:10");
  await field(page, "Before (UTC)").fill("2025-10-14T09:12");
  await expect.poll(() => column(5)).toEqual(["u11", "u10"]);
  await field(page, "From (UTC)").fill("");
  await field(page, "Before (UTC)").fill("");
  await field(page, "Rule").selectOption("orders");
  for (const [press, first, count] of [
    [undefined, -119, 50],
    ["Older", -69, 50],
    ["Older", -19, 20],
    ["Newer", -69, 50],
  ]) {
    if (press) await button(table, press).click();
    await expect
      .poll(() => column(6).then((amounts) => [Number(amounts[0]), amounts.length]))
      .toEqual([first, count]);
    expect(await button(table, "Older").isDisabled()).toBe(count < 50);
  }

  const [download] = await Promise.all([
    page.waitForEvent("download"),
    button(page, "Export as CSV").click(),
  ]);
  const lines = readFileSync(await download.path(), "utf8")
    .trimEnd()
    .split("\r\n");
  expect(lines).toHaveLength(121);
  expect(lines[0]).toBe('\uFEFF"time","type","rule","key","id","message","amount","note"');
  expect(lines.at(-2)).toMatch(/^"2025-10-14T09:01:00.000Z","match","orders","u1",".+",,-1,"'007"$/);
  expect(lines.at(-1)).toMatch(/,"'=HYPERLINK\(""x""\)"$/);
});

test("saving finishes by default a match that only waits for its window, and warns of other time settings", async () => {
  const service = await startService(STILL);
  await service.putRule({ ...UNPAID, tests: undefined });
  await service.send([order(0), order(1), order(2)]);
  const page = await openConsole(service, ruleLink(UNPAID.id));
  const dialog = page.getByRole("dialog");
  const rows = [2, 0, 1].map((minute) => ({
    created: order(minute).timestamp,
    userId: "u9",
    action: "order",
  }));
  await page.locator("input[type=file]").setInputFiles(csvFile("shop.csv", rows));
  await button(page, "Sort the events by time").click();
  await shows(page.locator(".outcome-head"), "1 match");

  await page.getByText("Input and output").click();
  await field(page, "Enabled").uncheck();
  await button(page, "Save…").click();
  await shows(dialog, /The rule stops.*finished by the old version.*1 match is complete/);
  await button(dialog, "Cancel").click();
  await button(page, "Undo").click();

  await field(page, "Fewest times").fill("5");
  await button(page, "Save…").click();
  await shows(
    dialog,
    /“Time field” is “created” for the sample, and not set in the service.*has been sorted/,
  );
  await shows(dialog, "1 match is complete, and only waits for its window to close.");
  const finish = dialog.getByLabel("Finish what is under way");
  expect(await finish.isChecked()).toBe(true);
  await finish.uncheck();
  await shows(dialog, "that alert is lost");
  await finish.check();
  await save(page, 2);
  await service.send([order(30, "u2")]);
  expect((await service.get("/v1/results?type=match")).body.results).toMatchObject([
    { key: "u1", output: { orders: 3 } },
  ]);
});

test("the list sorts, shows cost and quarantine, and disables several rules without losing an alert", async () => {
  const service = await startService([...STILL, "--limit", "workPerEvent=2000"]);
  const costly = {
    id: "costly",
    within: "1h",
    pattern: [{ name: "any", where: "action == view", times: { min: 30 }, repeat: "allowCombinations" }],
  };
  for (const rule of [costly, each("orders", "action == order"), UNPAID]) await service.putRule(rule);
  await service.send([...Array(300).fill(order(0, "u5", "view")), order(0), order(1), order(2)]);
  const page = await openConsole(service);
  const names = () => page.getByRole("rowheader").getByRole("link").allTextContents();
  const row = page.getByRole("row", { name: /costly/ });
  await shows(row, /Stopped since.*Quarantined/);

  await button(page, "Matches").click();
  expect((await names())[0]).toBe("orders");
  await button(page, "Work").click();
  expect((await names())[0]).toBe("costly");
  await shows(row.locator("[data-label=Work]"), /^(9\d|100)%$/);
  await button(page, "Work").click();
  expect((await names()).at(-1)).toBe("costly");
  await button(row, "Lift the quarantine").click();
  await shows(row, "Enabled");

  const states = async () => (await service.get("/v1/rules")).body.rules.map(({ state }) => state);
  await field(page, "Select orders").check();
  await field(page, "Select unpaid-orders").check();
  await button(page, "Disable").click();
  await shows(page.getByRole("dialog"), "1 match is complete");
  await button(page.getByRole("dialog"), "Disable").click();
  await expect.poll(states).toEqual(["enabled", "disabled", "disabled"]);
  await service.send([order(30, "u2")]);
  expect((await service.get("/v1/results?rule=unpaid-orders")).body.results).toMatchObject([
    { type: "match", key: "u1" },
  ]);

  await shows(page.locator(".toaster"), "Disabled 2 rules.");
  await field(page, "Select all that fit the search").check();
  await button(page, "Enable").click();
  await expect.poll(states).toEqual(["enabled", "enabled", "enabled"]);
});
