import { expect, test } from "vitest";
import { startService } from "../../../../test/support/service.ts";
import { order, scenario, UNPAID } from "../scenarios.ts";
import {
  button,
  field,
  goToSection,
  group,
  openBlankRule,
  openConsole,
  openTab,
  paste,
  ruleLink,
  save,
  shows,
} from "./support.ts";

async function fillTest(page, number, { fieldName, fieldType, operation, values }) {
  const row = group(page, `Condition ${number}`);
  await field(row, "Field").fill(fieldName);
  await field(row, "Type").selectOption(fieldType);
  await field(row, "Comparison").selectOption(operation);
  if (fieldType === "boolean") return field(row, "Value").selectOption(String(values[0]));
  for (const [at, label] of (operation === "range" ? ["From", "To"] : ["Value"]).entries()) {
    await field(row, label).fill(String(values[at]));
  }
}

const is = (fieldName, value) => ({ fieldName, fieldType: "enum", operation: "==", values: [value] });

test("scenario 1's tree is built in the form alone, with the fields of the service's events suggested", async () => {
  const [wanted] = scenario("01-eligible-people");
  const service = await startService();
  await service.send(wanted.tests[0].events);
  const page = await openConsole(service);
  await openBlankRule(page);
  await field(page, "Rule name").fill(wanted.id);
  await field(page, "Step name").fill("person");
  const step = group(page, "Step 1");

  await button(step, "Add a condition").click();
  const suggested = () =>
    field(step, "Field").evaluate((input) => [...input.list.options].map(({ value }) => value));
  await expect.poll(suggested).toEqual(["sex", "age", "health", "criminalRecord"]);
  await fillTest(page, "1", is("health", "good"));
  await button(step, "Add a condition").click();
  await field(group(page, "Condition 2"), "Field").fill("criminalRecord");
  expect(await field(group(page, "Condition 2"), "Type").inputValue()).toBe("boolean");
  await field(group(page, "Condition 2"), "Value").selectOption("no");

  await button(step, "Add a group").click();
  await button(step, "Add a group in group 3").click();
  await button(step, "Remove condition 3.1").click();
  await button(step, "Add a group in group 3").click();
  for (const [number, sex, oldest] of [
    ["3.1", "woman", 60],
    ["3.2", "man", 65],
  ]) {
    await fillTest(page, `${number}.1`, is("sex", sex));
    await button(step, `Add a condition in group ${number}`).click();
    await fillTest(page, `${number}.2`, {
      fieldName: "age",
      fieldType: "number",
      operation: "range",
      values: [18, oldest],
    });
  }

  await button(page, "Recent events").click();
  await shows(page.locator(".outcome-head"), "3 matches");
  await save(page, 1);
  expect((await service.get(`/v1/rules/${wanted.id}`)).body).toEqual({
    id: wanted.id,
    pattern: wanted.pattern,
  });
});

test("scenario 4 is built in the form alone, tried, kept as a test and saved, and its match arrives live", async () => {
  const service = await startService();
  const page = await openConsole(service);
  await openBlankRule(page);
  await field(page, "Rule name").fill("unpaid-orders");
  await field(page, "For each").fill("userId");
  await field(page, "Time window").fill("10m");
  await field(page, "After a match").selectOption("skipPastLastEvent");
  await button(page, "Add a value").click();
  await field(page, "Name of value 1").fill("orders");

  const [orders, payment] = [group(page, "Step 1"), group(page, "Step 2")];
  await field(orders, "Step name").fill("orders");
  await field(orders, "How often").selectOption("At least");
  await field(orders, "Fewest times").fill("3");
  await orders.getByLabel("Take as many as come").check();
  await button(orders, "Add a condition").click();
  await fillTest(orders, "1", is("action", "order"));
  await button(page, "Add a step").click();
  await field(payment, "Step name").fill("payment");
  await field(payment, "Comes").selectOption("Must not happen");
  await button(payment, "Expression").click();
  await field(payment, "Where, as an expression").fill("action == pay");
  await button(page, "Add a value").click();
  await field(page, "Name of value 2").fill("total");
  await field(page, "Value 2").selectOption("Sum");
  await field(page, "Value 2, of: field").fill("amount");
  await shows(
    page.locator(".sentence"),
    "For each userId, finds orders (action is “order”) 3 or more times, then no payment (action is “pay”), all within 10 minutes.",
  );

  const [example] = UNPAID.tests;
  await paste(page, example.events);
  await shows(page.locator(".outcome-head"), "1 match");
  await button(page, "Keep as a test").click();
  await page.getByText("Passes").first().waitFor();
  await button(page, "Save…").click();
  await shows(page.getByRole("region", { name: "On the sample" }), "1 gained");
  await save(page, 1);

  const { body: saved } = await service.get("/v1/rules/unpaid-orders");
  const where = { type: "and", expressions: [{ type: "single", detail: is("action", "order") }] };
  expect(saved).toEqual({
    ...UNPAID,
    description: undefined,
    pattern: [{ ...UNPAID.pattern[0], where }, UNPAID.pattern[1]],
    tests: [{ ...example, name: "Pasted events" }],
  });

  await goToSection(page, "Live");
  await page.getByText("Waiting for results").waitFor();
  await service.send([order(0, "u7"), order(1, "u7"), order(2, "u7"), order(30, "u8")]);
  await page.locator(".live-results summary", { hasText: "u7" }).click();
  await expect.poll(() => page.locator(".by-step dd").count()).toBe(3);
});

test("the JSON view completes and underlines, and the views lose nothing", async () => {
  const kept = {
    id: "kept",
    meta: JSON.parse('{ "owner": "risk", "__proto__": [1] }'),
    ignoreWarnings: ["greedy-fixed-count"],
    pattern: [{ name: "big", where: "amount>1   AND country in [DE]" }],
  };
  const service = await startService();
  await service.putRule(kept);
  const page = await openConsole(service, ruleLink("kept"));
  await button(page, "Expression").click();
  await button(page, "Builder").click();
  await openTab(page, "Diagram");
  await shows(page.getByRole("figure"), "amount is above 1 and country is one of (“DE”)");
  expect(await button(page, "Save…").isDisabled()).toBe(true);

  await openTab(page, "JSON");
  const editor = field(page, "The rule as JSON");
  await editor.press("Control+Home");
  await editor.press("End");
  await editor.press("Enter");
  await page.keyboard.type("// asked for by the risk team\nwithi");
  await page.getByRole("option", { name: "within" }).click();
  await page.keyboard.insertText('"10 parsecs",');
  await shows(page.locator(".cm-lintRange-error"), "10 parsecs");
  await shows(page.getByRole("list", { name: "Problems" }), '"within" must be');

  await page.keyboard.insertText("?");
  await openTab(page, "Form");
  await button(page, "Go to the JSON").click();
  await page.getByRole("list", { name: "Problems" }).getByRole("button").click();
  await expect.poll(() => page.evaluate("getSelection().toString()")).toBe("?");
  await page.keyboard.press("Backspace");
  await openTab(page, "Form");
  expect(await field(page, "Time window").inputValue()).toBe("10 parsecs");
  await field(page, "Time window").fill("10m");
  await openTab(page, "JSON");
  await shows(editor, /\/\/ asked for by the risk team\s*"within": "10m"/);
  await save(page, 2);
  expect((await service.get("/v1/rules/kept")).body).toEqual({ ...kept, within: "10m" });
});

test("a template that reads another rule's matches is tried on raw events, and brings that rule along", async () => {
  const service = await startService();
  const page = await openConsole(service);
  await button(page, /heat-critical/).click();
  await shows(page.locator(".outcome-head"), "1 match");
  await paste(
    page,
    [101, 102, 103, 110].map((temperature, at) => ({ timestamp: 1000 * at, warehouse: "w", temperature })),
  );
  await shows(page.getByRole("tabpanel", { name: "Results" }), "rise 8");
  await button(page, "Keep as a test").click();
  await shows(page.getByRole("tabpanel", { name: "Tests" }), /(Passes.*){3}/s);
  await save(page, 1);
  expect((await service.get("/v1/rules")).body.rules.map(({ id }) => id)).toEqual([
    "heat-critical",
    "heat-warning",
  ]);
});

test("the keyboard follows what it adds and moves, and goes through the views", async () => {
  const page = await openConsole(await startService());
  await button(page, "New rule").press("Enter");
  await button(page, "Continue").press("Enter");
  await button(page, "Add a step").press("Enter");
  await page.keyboard.press("Control+a");
  await page.keyboard.type("login");
  await button(group(page, "Step 2"), "Add a condition").press("Enter");
  await page.keyboard.type("result");
  for (let presses = 0; presses < 3; presses++) await page.keyboard.press("Tab");
  await page.keyboard.type("fail");
  await button(page, "Move step 2 up").press("Enter");
  await shows(page.locator(".sentence"), "Finds login (result is “fail”), then event (any event).");
  expect(await page.evaluate("document.activeElement.value")).toBe("login");

  await page.getByRole("tab", { name: "Form" }).press("ArrowLeft");
  await shows(page.getByRole("figure", { name: "The pattern" }), "login");
});
