import { join } from "node:path";
import { expect, test } from "vitest";
import { runSql } from "../../../../test/support/databases.ts";
import { startService } from "../../../../test/support/service.ts";
import { order, scenario, UNPAID } from "../scenarios.ts";
import { button, expectAccessible, field, openConsole, openTab, ruleLink, save, shows } from "./support.ts";

async function serviceWithUnpaid() {
  const service = await startService(["--idle-timeout", "off"]);
  await service.putRule(UNPAID);
  return { service, stored: async () => (await service.get(`/v1/rules/${UNPAID.id}`)).body };
}

test("saving shows its effects, refuses failing tests and drains; the history rolls back", async () => {
  const { service, stored } = await serviceWithUnpaid();
  await service.send([order(0)]);
  const page = await openConsole(service, ruleLink(UNPAID.id));
  const dialog = page.getByRole("dialog");
  await field(page, "Description").fill("Unpaid orders.");
  await page.keyboard.press("Control+s");
  await shows(dialog, "Kept. The rule goes on with its 1 partial match.");
  await page.keyboard.press("Escape");

  await field(page, "Fewest times").fill("5");
  await button(page, "Save…").click();
  await shows(dialog.getByRole("alert"), "The service would refuse this rule.");
  expect(await button(dialog, "Save").isDisabled()).toBe(true);
  await button(dialog, "Cancel").click();
  await openTab(page, "Tests");
  for (const failing of ["2 failing", "1 failing"]) {
    await page.getByText(failing).waitFor();
    await button(page, "Accept the new results").first().click();
  }
  await page.getByText("failing").waitFor({ state: "detached" });

  await button(page, "Save…").click();
  await shows(dialog, "0 gained1 lost");
  await shows(
    dialog.getByRole("list", { name: "What changes" }),
    "In step 1 (orders), “How often” changes from at least 3 to at least 5.",
  );
  expect(await dialog.locator("del").count()).toBe(0);
  await dialog.getByText("Show the JSON").click();
  await shows(dialog.locator("del"), '"min": 3');
  await shows(dialog.locator("ins"), '"min": 5');
  await shows(dialog, "Its 1 partial match will be dropped.");
  await dialog.getByLabel("Finish what is under way").check();
  await field(dialog, "Note for the history").fill("Fewer alerts");
  await save(page, 2);
  await shows(page.locator(".toaster"), "Finishing 1 partial match.");
  expect((await stored()).pattern[0].times).toEqual({ min: 5 });

  await page.getByRole("link", { name: "History" }).click();
  await shows(page.getByRole("region", { name: "Version 2" }), /Fewer alerts.*from at least 3 to at least 5/);
  await button(page.getByRole("region", { name: "Version 1" }), "Roll back to this…").click();
  await shows(dialog, "from at least 5 to at least 3");
  await button(dialog, "Roll back").click();
  await shows(page.getByRole("region", { name: "Version 3" }), "Current");
  expect(await stored()).toEqual(UNPAID);
});

test("a draft survives a reload, and another tab's edit is shown and combined with it", async () => {
  const { service, stored } = await serviceWithUnpaid();
  const page = await openConsole(service, ruleLink(UNPAID.id));
  const other = await page.context().newPage();
  await other.goto(page.url());
  await field(other, "Description").waitFor();
  await field(page, "Description").fill("Mine.");
  await field(other, "Time window").fill("599s");
  await save(other, 2);

  await page.reload();
  expect(await field(page, "Description").inputValue()).toBe("Mine.");
  await button(page, "Review the conflict").click();
  await shows(page.getByRole("list", { name: "Their change" }), "to 9 minutes 59 seconds");
  await shows(page.getByRole("list", { name: "Your change" }), "Mine.");
  await expectAccessible(page);
  await button(page, "Combine both").click();
  await save(page, 3);
  expect(await stored()).toEqual({ ...UNPAID, within: "599s", description: "Mine." });
});

test("an edit that lands just before the save is not overwritten", async () => {
  const { service, stored } = await serviceWithUnpaid();
  const page = await openConsole(service, { ...ruleLink(UNPAID.id), expectedErrors: /status of 412/ });
  await field(page, "Description").fill("Mine.");
  await page.route(/v1\/rules\/unpaid/, async (route) => {
    if (route.request().method() === "PUT") await service.putRule({ ...UNPAID, description: "Theirs." });
    await route.continue();
  });
  await button(page, "Save…").click();
  await button(page.getByRole("dialog"), "Save").click();
  await shows(page.getByRole("dialog"), "you both changed: Description");
  expect((await stored()).description).toBe("Theirs.");

  await page.unrouteAll();
  await button(page, "Keep only mine").click();
  await save(page, 3);
  expect((await stored()).description).toBe("Mine.");
});

test("the list searches, disables, enables, copies and removes", async () => {
  const { service, stored } = await serviceWithUnpaid();
  for (const rule of scenario("12-warehouse-heat")) await service.putRule(rule);
  await service.send([order(0), order(1), order(2), order(20)]);
  const page = await openConsole(service, { expectedErrors: /status of 409/ });
  const row = page.getByRole("row", { name: /unpaid-orders Three/ });
  await expect
    .poll(() =>
      row
        .getByRole("cell")
        .allTextContents()
        .then((cells) => cells.slice(1, 5)),
    )
    .toEqual(["Enabled", "1", "1", "1"]);
  await field(page, "Search rules").fill("HOTTER two");
  expect(await page.getByRole("rowheader").getByRole("link").allTextContents()).toEqual([
    "heat-critical",
    "heat-warning",
  ]);

  await button(page, "Remove heat-warning").click();
  await button(page, "Remove").click();
  await shows(page.getByRole("dialog").getByRole("alert"), "heat-critical");
  await button(page, "Cancel").click();
  await button(page, "Remove heat-critical").click();
  await button(page, "Remove").click();
  await shows(page.locator(".toaster"), "Removed heat-critical.");
  expect((await service.get("/v1/rules/heat-critical")).status).toBe(404);

  await field(page, "Search rules").fill("");
  await row.getByRole("switch").click();
  await shows(page.getByRole("dialog"), "It has 1 partial match under way.");
  await button(page, "Disable").click();
  await shows(row, "Disabled");
  expect(await stored()).toEqual({ ...UNPAID, enabled: false });
  await row.getByRole("switch").press("Space");
  await shows(row, "Enabled");
  await button(page, "Copy unpaid-orders").click();
  await save(page, 1);
  expect((await service.get("/v1/rules/unpaid-orders-copy")).body).toEqual({
    ...UNPAID,
    id: "unpaid-orders-copy",
  });
});

test("a rule that is removed during an edit is restored from its history", async () => {
  const { service, stored } = await serviceWithUnpaid();
  const page = await openConsole(service, ruleLink(UNPAID.id));
  await field(page, "Description").fill("Mine.");
  await service.request("DELETE", `/v1/rules/${UNPAID.id}`);
  await button(page, "Review the conflict").click();
  await shows(page.getByRole("dialog"), "was removed while you were editing");
  await button(page, "Discard mine").click();
  await page.getByText("No rules yet").waitFor();

  await page.goto(`${service.url}/${ruleLink(UNPAID.id).hash}`);
  await page.getByRole("link", { name: "look for it in the history" }).click();
  await button(page, "Roll back to this…").click();
  await button(page, "Roll back").click();
  await page.getByText("Current").waitFor();
  expect(await stored()).toEqual(UNPAID);
});

test("a row that another program broke is shown as invalid, and is mended in the JSON view", async () => {
  const { service, stored } = await serviceWithUnpaid();
  await runSql(
    join(service.cwd, "weir.db"),
    `update weir_rules set version = 2, document = '{ "pattern": ['`,
  );
  const page = await openConsole(service);
  await shows(page.getByRole("row"), "Invalidv1 runs on");
  await page.getByRole("link", { name: UNPAID.id }).click();
  await button(page, "Go to the JSON").click();
  await field(page, "The rule as JSON").press("Control+a");
  await page.keyboard.insertText(JSON.stringify(UNPAID));
  await save(page, 3);
  expect(await stored()).toEqual(UNPAID);
});
