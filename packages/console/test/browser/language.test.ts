import { conditionToExpression } from "@weir/conditions";
import { expect, test } from "vitest";
import { startService } from "../../../../test/support/service.ts";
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

/** Works the labelled controls in turn: a menu is chosen from, an input is filled in, and `true` is a click. */
async function work(scope, ...steps) {
  for (const [label, value] of steps) {
    const control = field(scope, label).first();
    if (value === true) await control.click();
    else if (await control.evaluate(({ tagName }) => tagName === "SELECT"))
      await control.selectOption({ label: value });
    else await control.fill(value);
  }
}

test("windows, totals, alternatives, computed keys and recovery are built by clicking, and come back", async () => {
  const service = await startService();
  const page = await openConsole(service);
  await openBlankRule(page);
  await work(page, ["Rule name", "clicked"], ["For each", "user"], ["Compute key 1", true]);

  await button(page, "Add a window").click();
  const window = group(page, "Window 1");
  await work(window, ["Holds the last", "25 hours"], ["At most so many events", "1,000"]);
  await window.getByText("More options").click();
  await button(window, "Add a condition").click();
  await work(
    window,
    ["Field", "path"],
    ["Comparison", "starts with"],
    ["Value 1", "/etc"],
    ["Add another value", true],
    ["Value 2", "/root"],
    ["Ignore capitals", true],
    ["One window", "For each of another key"],
    ["Add another key field", true],
    ["Compute key 2", true],
    ["Key 2", "Date"],
    ["Key 2: add “in zone”", true],
    ["Key 2, in zone: text", "Europe/Berlin"],
    ["Leave out the event that is being tested", true],
  );

  const first = group(page, "Step 1");
  await button(first, "Add a calculation").click();
  await shows(page.getByRole("list", { name: "Problems" }), "Step 1, Where This is not filled in yet.");
  await work(
    first,
    ["Left: only where…", true],
    ["Left, where, left: field", "status"],
    ["Left, where, comparison", "is at least"],
    ["Left, where, right: number", "500"],
    ["Right: number", "0.3"],
    ["Right", "Arithmetic"],
    ["Right, second", "Number of events"],
  );
  await button(first, "Add a calculation").click();
  await work(
    group(first, "Condition 2"),
    ["Left", "Percentile"],
    ["Left, of: field", "ms"],
    ["Right: number", "10,000"],
  );

  await button(page, "One of several steps").click();
  const [one, other] = [group(page, "Step 2.1"), group(page, "Step 2.2")];
  await button(one, "Add a calculation").click();
  await work(
    one,
    ["Left", "Field"],
    ["Left: field", "file"],
    ["Comparison", "fits the wildcard"],
    ["Right: text", "C:\\*.exe"],
  );
  await button(other, "Add a calculation").click();
  await work(
    other,
    ["Left", "Sum"],
    ["Left: source", "a list in the event"],
    ["Left, list: field", "items"],
    ["Left, of: field", "price"],
    ["Right", "Earlier value"],
    ["Right: field", "limit"],
    ["Right: position", "the one before it"],
  );
  await field(page, "Time window").fill("1 hour");

  await button(page, "Add a value").click();
  await work(page, ["Name of value 1", "evidence"]);
  await field(page, "Value 1").last().selectOption("The events");
  await page.getByText("Last check, silence and timeouts").click();
  await field(page, "Then stay silent for").fill("2 hours");
  const recovery = group(page, "Stay silent until");
  await button(recovery, "Add a condition").click();
  await work(recovery, ["Field", "celsius"], ["Comparison", "is below"], ["Value", "80"]);
  await page.getByText("Input and output").click();
  await page.getByLabel("Send its matches to results").uncheck();
  await field(page, "Window name").fill("day");
  await save(page, 1);

  const stored = async () => (await service.get("/v1/rules/clicked")).body;
  const built = await stored();
  const asText = (value) =>
    JSON.parse(JSON.stringify(value), (name, it) =>
      name === "where" || name === "until" ? conditionToExpression(it) : it,
    );
  expect(asText(built)).toEqual(
    asText({
      id: "clicked",
      report: false,
      keyBy: { expression: "lower(user)" },
      windows: {
        day: {
          within: "1d1h",
          last: 1000,
          where: "lower(path) startsWith ['/etc', '/root']",
          keyBy: [{ expression: "lower(user)" }, { expression: 'date(timeOf($), "Europe/Berlin")' }],
          excludeCurrent: true,
        },
      },
      within: "1h",
      pattern: [
        {
          name: "event",
          where: "count($day, it.status >= 500) >= 0.3 * count($day) and percentile($day.ms, 95) >= 10000",
        },
        {
          anyOf: [
            { name: "step", where: "wildcard(file, `C:\\*.exe`)" },
            { name: "step2", where: "sum(items, it.price) >= $day[-2].limit" },
          ],
        },
      ],
      select: { evidence: "$day" },
      suppress: { for: "2h", until: "celsius < 80" },
    }),
  );

  await page.reload();
  expect(await field(first, "Left, where, right: number").inputValue()).toBe("500");
  expect(await page.locator(".rule-form :is(.code, .json-only)").count()).toBe(0);
  await field(first, "Left, where, right: number").fill("400");
  await openTab(page, "Diagram");
  await shows(
    page.getByRole("figure"),
    /holds the latest 1,000 events.*one of these.*until celsius is below 80/,
  );
  await save(page, 2);
  expect(await stored()).toEqual(JSON.parse(JSON.stringify(built).replace(">= 500", ">= 400")));
});

test("lists are pasted and uploaded, and a rule reads them and a shared condition by clicking", async () => {
  const service = await startService();
  const page = await openConsole(service, { hash: "#/lists", expectedErrors: /status of 409/ });
  const [dialog, items] = [page.getByRole("dialog"), page.getByRole("region", { name: "Items" })];
  await button(page, "New list").click();
  await work(dialog, ["Name", "blocked"], ["Items", "007\n 008 \n\n007\n"]);
  await shows(dialog, "2 items: “007”, “008”");
  await button(dialog, "Create").click();

  await button(page, "Add items").click();
  const rows = Array.from({ length: 5000 }, (_, at) => `"note, ${at}",00${at}`);
  const buffer = Buffer.from(`\uFEFFnote,account\r\n${rows.join("\r\n")}`, "utf16le");
  await dialog
    .locator("input[type=file]")
    .setInputFiles({ name: "accounts.csv", mimeType: "text/csv", buffer });
  await field(dialog, "Column").selectOption("account");
  await shows(dialog, "5,000 items: “000”");
  await button(dialog, "Add").click();
  await shows(page.locator(".toaster"), "Added 4,998 items. It had 2 already.");
  await button(items, "Next").click();
  await shows(items, "49 to 96 of 5,000");
  await field(page, "Search the items").fill("004999");
  await button(items, "Remove 004999").click();
  await shows(items, "4,999 items");
  await page.getByRole("link", { name: "History" }).click();
  await shows(page.getByRole("region", { name: "Version 3" }), "1 item is removed: “004999”.");

  await goToSection(page, "Lists");
  await button(page, "New shared condition").click();
  await work(dialog, ["Name", "adult"], ["Field", "age"], ["Comparison", "is at least"], ["Value", "21"]);
  await button(dialog, "Create").click();
  await page.getByRole("heading", { name: "adult" }).waitFor();
  await field(page, "Value").fill("18");
  await shows(
    page.getByRole("list", { name: "What changes" }),
    "from (age is at least 21) to (age is at least 18)",
  );
  await button(page, "Save").click();
  await shows(page.locator(".toaster"), "Saved adult as version 2.");

  await goToSection(page, "Rules");
  await openBlankRule(page);
  const step = group(page, "Step 1");
  await button(step, "Add a condition").click();
  await work(step, ["Field", "account"], ["Comparison", "is in the list"], ["List", "blocked"]);
  await button(step, "Add a shared condition").click();
  const events = [
    { account: "007", age: 18 },
    { account: "007", age: 17 },
    { account: "004999", age: 30 },
  ];
  await paste(page, events);
  await shows(page.locator(".outcome-head"), "1 match");
  await button(page, "Keep as a test").click();
  await page.getByText("Passes").waitFor();
  await save(page, 1);
  await service.send(events);
  expect((await service.get("/v1/results?type=match")).body.results).toMatchObject([
    { events: { event: [events[0]] } },
  ]);

  await goToSection(page, "Lists");
  await shows(page.getByRole("row", { name: /^blocked/ }), "4,999new-rule");
  await button(page, "Remove blocked").click();
  await button(dialog, "Remove").click();
  await shows(dialog.getByRole("alert"), "new-rule");
  await button(dialog, "Cancel").click();
  await page.getByRole("link", { name: "blocked" }).click();
  await button(page, "Add items").click();
  await field(dialog, "Items").fill("004999");
  await dialog.getByLabel("Replace the 4,999 items").check();
  await button(dialog, "Replace").click();
  await shows(page.locator(".toaster"), "The list now has 1 item.");
  await page.goto(`${service.url}/${ruleLink("new-rule").hash}`);
  await shows(page.getByRole("tabpanel", { name: "Results 1" }), "Event #3");
});

test("a list that is larger than one request is created and replaced", async () => {
  const service = await startService();
  const page = await openConsole(service, { hash: "#/lists" });
  const itemsFrom = (first) => Array.from({ length: 6000 }, (_, at) => `${first + at}`.padStart(2000, "x"));
  async function upload(items, confirm) {
    await page
      .locator("input[type=file]")
      .setInputFiles({ name: "long.txt", mimeType: "text/plain", buffer: Buffer.from(items.join("\n")) });
    await button(page.getByRole("dialog"), confirm).click();
    await page.getByRole("dialog").waitFor({ state: "detached" });
    expect((await service.get("/v1/rules/long")).body.list.join() === items.join()).toBe(true);
  }
  await button(page, "New list").click();
  await field(page, "Name").fill("long");
  await upload(itemsFrom(0), "Create");
  await button(page, "Add items").click();
  await page.getByLabel("Replace the 6,000 items").check();
  await upload(itemsFrom(100), "Replace");
});
