import { expect, test } from "vitest";
import { startService } from "../../../../test/support/service.ts";
import { order } from "../scenarios.ts";
import { button, field, group, openConsole, openTab, paste, save, shows } from "./support.ts";

const transfer = (minute, userId = "u1") => order(minute, userId, "transfer");
const matchesOf = async (service) => (await service.get("/v1/results?type=match")).body.results;

test("“five transfers in an hour” takes at most twelve actions, and alerts at the fifth", async () => {
  const service = await startService();
  const page = await openConsole(service);
  // Each click, and each field that is filled in, is one. The defaults are typed too, as any other number would be.
  const actions = [
    () => button(page, "New rule").click(),
    () => page.getByLabel("A count, total or rate over a time").click(),
    () => field(page, "Rule name").fill("five-transfers"),
    () => field(page, "For each").fill("userId"),
    () => field(page, "Field").fill("action"),
    () => field(page, "Value").fill("transfer"),
    () => field(page, "Alert when it reaches").fill("5"),
    () => field(page, "Within").fill("an hour"),
    () => button(page, "Continue").click(),
    () => button(page, "Save…").click(),
    () => button(page, "Create rule").click(),
  ];
  for (const action of actions) await action();
  expect(actions.length).toBeLessThanOrEqual(12);
  await shows(page.locator(".toaster"), "Saved five-transfers as version 1.");

  const four = [transfer(0), transfer(10), order(11), transfer(12, "u2"), transfer(20), transfer(30)];
  await service.send(four);
  expect(await matchesOf(service)).toEqual([]);
  await service.send([transfer(40)]);
  expect(await matchesOf(service)).toMatchObject([
    { key: "u1", output: { count: 5 }, events: { event: [transfer(40)] } },
  ]);
  await service.send([transfer(41)]);
  expect(await matchesOf(service)).toHaveLength(1);

  await paste(page, four);
  await openTab(page, "Near misses");
  await button(page, "The closest was u1: 4 of the 5 needed").click();
  await shows(page.getByRole("region", { name: "Explanation" }), "4 of the 5 needed");
});

test("one event, one thing after another, and something that did not happen", async () => {
  const service = await startService();
  const page = await openConsole(service);
  async function start(goal, conditions) {
    await page.goto(`${service.url}/#/rules`);
    await button(page, "New rule").click();
    await page.getByLabel(goal).first().click();
    await field(page, "For each").fill("userId");
    for (const [label, action] of Object.entries(conditions)) {
      await field(group(page, label), "Field").fill("action");
      await field(group(page, label), "Value").fill(action);
    }
  }
  const events = [
    order(0),
    order(1, "u2"),
    order(2, "u2", "pay"),
    { ...order(3, "u3", "view"), amount: 10_001 },
  ];
  async function finish(key) {
    await button(page, "Continue").click();
    await page.getByText("The rule is valid", { exact: true }).waitFor();
    await paste(page, events);
    await shows(page.getByRole("tabpanel", { name: "Results 1" }), `Match${key}`);
  }

  await start("One event", {});
  await field(page, "Field").fill("amount");
  await field(page, "Comparison").selectOption("is above");
  await field(page, "Value").fill("10,000");
  await finish("u3");
  await save(page, 1);
  expect((await service.get("/v1/rules/new-rule")).body.pattern).toEqual([
    { name: "event", where: "amount > 10000" },
  ]);

  await start("One thing after another", { "First an event where": "order", "Then an event where": "pay" });
  await finish("u2");
  await start("Something that did not happen", {
    "After an event where": "order",
    "No event comes where": "pay",
  });
  await field(page, "Within").fill("10 minutes");
  await finish("u1");
  await shows(page.locator(".sentence"), "then no expected (action is “pay”) for 10 minutes");
});
