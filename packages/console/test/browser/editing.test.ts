import { expect, test } from "vitest";
import { startService } from "../../../../test/support/service.ts";
import { order, UNPAID } from "../scenarios.ts";
import {
  button,
  field,
  goToSection,
  group,
  openConsole,
  openTab,
  paste,
  ruleLink,
  save,
  shows,
} from "./support.ts";

async function openRule(rule) {
  const service = await startService();
  await service.putRule(rule);
  const page = await openConsole(service, ruleLink(rule.id));
  return { page, stored: async () => (await service.get(`/v1/rules/${rule.id}`)).body };
}

test("undo and redo cover the whole rule, in every view", async () => {
  const { page } = await openRule(UNPAID);
  const sentence = page.locator(".sentence");
  const [name, times] = [field(group(page, "Step 1"), "Step name"), field(page, "Fewest times")];
  await name.fill("");
  await name.pressSequentially("buys");
  await times.fill("4");
  await button(page, "Remove step 2").click();
  await openTab(page, "JSON");
  const json = field(page, "The rule as JSON");
  await json.press("Control+End");
  await page.keyboard.insertText("// mine");
  await page.keyboard.press("Control+z");
  await shows(json, /sum\(\$buys\.amount\)(?!.*mine)/s);

  await openTab(page, "Form");
  await field(page, "Description").press("Control+z");
  await shows(sentence, "buys (action is “order”) 4 or more times, then no payment");
  expect(await field(page, "Description").inputValue()).toBe(UNPAID.description);
  await times.press("Control+z");
  expect(await times.inputValue()).toBe("3");
  await page.keyboard.press("Control+Shift+z");
  expect(await times.inputValue()).toBe("4");
  // The name, and the outputs and tests that followed it, go back together.
  while (await button(page, "Undo").isEnabled()) await button(page, "Undo").click();
  expect(await name.inputValue()).toBe("orders");
  expect(await page.getByText("Unsaved changes").count()).toBe(0);
  while (await button(page, "Redo").isEnabled()) await button(page, "Redo").click();
  await shows(sentence, "finds buys (action is “order”) 4 or more times, within");

  await times.fill("7");
  await page.keyboard.press("Control+z");
  expect(await times.inputValue()).toBe("4");
});

test("a warning names its control and applies its fix, and an explanation says how many were needed", async () => {
  const rule = {
    id: "fails",
    keyBy: "userId",
    within: "1h",
    pattern: [
      { name: "orders", where: "action == order", times: 5 },
      { name: "pay", where: "action == pay" },
    ],
  };
  const { page, stored } = await openRule(rule);
  const problems = page.getByRole("list", { name: "Problems" });
  await shows(problems, "Step 1, How often");
  expect(await page.getByRole("region", { name: "The rule" }).textContent()).not.toMatch(
    /afterMatch|skipPast|greedy|Line \d/,
  );
  await button(problems, /^Step 1, How often/).click();
  expect(
    await field(group(page, "Step 1"), "How often").evaluate((it) => it === document.activeElement),
  ).toBe(true);
  await problems.locator(".fix").click();
  await page.getByText("The rule is valid", { exact: true }).waitFor();

  await field(page, "Time window").fill("1 hour 30 minutes");
  const payment = group(page, "Step 2");
  await button(payment, "Expression").click();
  await field(payment, "Where, as an expression").fill("amount > 10,000");
  await paste(
    page,
    [0, 1, 2, 3].map((minute) => order(minute)),
  );
  await openTab(page, "Near misses");
  await button(page, /^Attempt #1.*4 of the 5 needed/).click();
  await shows(page.getByRole("region", { name: "Explanation" }), "4 of the 5 needed");
  expect(await page.getByRole("region", { name: "Try it out" }).textContent()).not.toContain("fork");
  await save(page, 2);
  expect(await stored()).toMatchObject({
    within: "1h30m",
    afterMatch: "skipPastLastEvent",
    pattern: [{}, { where: "amount > 10000" }],
  });
});

test("a template's tests follow its field names, and none passes under a name that it no longer shows", async () => {
  const service = await startService();
  const page = await openConsole(service);
  await page.getByText("Lost heartbeat").waitFor();
  expect(await page.getByRole("main").textContent()).not.toMatch(/--[a-z]/);
  await button(page, /unpaid-orders/).click();
  await openTab(page, "Tests");
  const tests = page.getByRole("tabpanel", { name: "Tests" });
  const verdicts = () => tests.locator(".badge").allTextContents();

  await field(page, "For each").fill("customer");
  await field(group(page, "Step 1"), "Field").fill("kind");
  await field(group(page, "Step 2"), "Field").fill("kind");
  await field(group(page, "Step 2"), "Value").fill("payment");
  await field(page, "Description").click();
  await shows(page.locator(".toaster"), "Changed “pay” to “payment” in the tests too.");
  await expect.poll(verdicts).toEqual(UNPAID.tests.map(() => "Passes"));
  await shows(page.locator(".outcome:not(.stale)"), "1 match");

  await button(group(page, "Step 1"), "Add a condition").click();
  await field(group(page, "Condition 2"), "Field").fill("country");
  await field(group(page, "Condition 2"), "Value").fill("DE");
  await expect
    .poll(verdicts)
    .toEqual(UNPAID.tests.map(({ matches }) => (matches.length > 0 ? "Fails" : "Out of date")));
  await button(page, "Accept the new results").first().click();
  await shows(page.locator(".toaster"), `no longer shows “${UNPAID.tests[0].name}”`);
  await button(page, "Save…").click();
  await shows(page.getByRole("dialog"), "is out of date: none of its events has “country”");
  await button(page, "Remove 1 failing test").click();
  await save(page, 1);
  const saved = (await service.get(`/v1/rules/${UNPAID.id}`)).body.tests;
  expect(saved.map(({ name }) => name)).toEqual([expect.stringMatching(/^no match in \d+ events$/)]);
  expect(Object.keys(saved[0].events[0]).sort()).toEqual(["amount", "customer", "kind", "timestamp"]);

  // In a stored rule the tests catch a misspelling, so there they follow only on request.
  await field(page, "For each").fill("client");
  await button(page, "Change the tests too").click();
  await save(page, 2);
  expect((await service.get(`/v1/rules/${UNPAID.id}`)).body.tests[0].events[0]).toHaveProperty("client");

  await goToSection(page, "Templates");
  await button(page, /blocked/)
    .first()
    .click();
  await shows(page.locator(".outcome-head"), /[1-9] match/);
  await button(page, "Save…").click();
  await shows(page.getByRole("dialog"), "This also creates");
  await save(page, 1);
});

test("figures are dimmed for as long as they are not of the draft", async () => {
  const { page } = await openRule(UNPAID);
  const figures = page.locator(".outcome-head .figures");
  const opacity = () => figures.evaluate((it) => Number(getComputedStyle(it).opacity));
  await shows(figures, "1 match");
  await expect.poll(opacity).toBe(1);
  // The worker's next jobs are held back, as a large sample would hold them.
  await page.evaluate(`{
    const post = Worker.prototype.postMessage;
    const held = new Promise((release) => { window.release = release; });
    Worker.prototype.postMessage = function (job) { held.then(() => post.call(this, job)); };
  }`);
  await field(page, "Fewest times").fill("9");
  await expect.poll(opacity).toBeLessThan(0.5);
  await shows(figures, "1 match");
  await page.evaluate("release()");
  await shows(figures, "0 matches");
  await expect.poll(opacity).toBe(1);
});

test("Help opens the manual, which the service serves itself", async () => {
  const page = await openConsole(await startService());
  const [manual] = await Promise.all([
    page.context().waitForEvent("page"),
    page.getByRole("link", { name: "Help" }).click(),
  ]);
  await manual.getByRole("heading", { name: "The console", exact: true }).waitFor();
  await manual.getByRole("link", { name: "tokens" }).click();
  await shows(manual.locator(":target"), "Security");
  await manual.getByRole("link", { name: "All pages of the manual" }).click();
  await manual.getByRole("heading", { name: "The Weir manual" }).waitFor();
});
