import { expect, test } from "vitest";
import { startService } from "../../../../test/support/service.ts";
import {
  button,
  expectAccessible,
  field,
  goToSection,
  openConsole,
  openTab,
  paste,
  save,
  shows,
} from "./support.ts";

/** No colon, which a step's name may not have. */
const MARKUP = `</script><img src=x onerror=alert(1)><marquee>&amp;"'?#%/`;
const text = (name) => `${name}${MARKUP}`;
const literal = (name) => JSON.stringify(text(name));

const RULE = {
  id: text("id"),
  description: text("description"),
  meta: { [text("meta")]: text("value") },
  keyBy: text("user"),
  filter: `kind != ${literal("filter")}`,
  within: "1m",
  timeouts: true,
  pattern: [
    { name: text("first"), subtype: text("type"), where: `kind == ${literal("a")}` },
    {
      name: text("second"),
      where: {
        type: "single",
        detail: { fieldName: "kind", fieldType: "string", operation: "==", values: [text("b")] },
      },
    },
  ],
  select: { [text("output")]: "kind" },
};
const event = (timestamp, key, kind) => ({
  timestamp,
  [text("user")]: text(key),
  type: text("type"),
  kind: text(kind),
});
const EVENTS = [
  event(1000, "k1", "a"),
  event(2000, "k1", "b"),
  event(3000, "k2", "a"),
  event(4000, "k2", "c"),
];

test.each([
  ["light", 1440],
  ["dark", 390],
])("every screen keeps markup as text and passes axe, %s and %i wide", async (colorScheme, width) => {
  const service = await startService(["--token", "secret", "--idle-timeout", "off"], { token: "secret" });
  const page = await openConsole(service, { colorScheme, viewport: { width, height: 900 } });
  const [main, dialog] = [page.getByRole("main"), page.getByRole("dialog")];
  async function check(locator, wanted) {
    await shows(locator, wanted);
    expect(await page.locator("marquee, img[onerror], body script").count()).toBe(0);
    expect(await main.evaluate((element) => element.scrollWidth - element.clientWidth)).toBe(0);
    await expectAccessible(page);
  }

  await check(main, "Sign in to Weir");
  await field(page, "Token").fill("secret");
  await button(page, "Sign in").click();
  await check(main, "Lost heartbeat");

  expect((await service.putRule(RULE)).status).toBe(201);
  await service.send([...EVENTS, event(0, "late", "a")]);
  await check(main, RULE.description);
  await page.getByRole("link", { name: RULE.id }).click();
  await check(page.locator(".sentence"), text("second"));
  expect(await page.title()).toBe(`${RULE.id} · Weir`);

  await paste(page, `${EVENTS.map((it) => JSON.stringify(it)).join("\n")}\n${MARKUP}`);
  await button(page, /^Match/).click();
  await openTab(page, "Diagram");
  await page.getByText("Its events").click();
  await page.getByText("states and transitions").click();
  await check(page.getByRole("region", { name: "Explanation" }), text("output"));
  await openTab(page, "Near misses");
  await openTab(page, "JSON");
  await field(page, "The rule as JSON").waitFor();
  await check(page.getByRole("tabpanel", { name: "Near misses" }), text("k2"));
  await openTab(page, "Form");
  await openTab(page, "Funnel");
  await field(page, "Time window").fill(MARKUP);
  await check(page.getByRole("list", { name: "Problems" }), "</script>");
  await field(page, "Time window").fill("2m");
  await button(page, "Keep as a test").click();
  await check(page.getByRole("tabpanel", { name: "Tests" }), "Passes");

  await button(page, "Save…").click();
  await field(dialog, "Note for the history").fill(text("note"));
  await field(dialog, "Your name").fill(text("author"));
  await check(dialog, "0 gained");
  await save(page, 2);
  await page.getByRole("link", { name: "History" }).click();
  await shows(main, text("author"));
  await check(main, text("note"));

  await goToSection(page, "Results");
  await check(page.getByRole("columnheader"), text("output"));
  await button(page.getByRole("row", { name: text("k1") }), "Show its events").click();
  await check(dialog, text("meta"));
  await button(dialog, "Close").click();

  await goToSection(page, "Lists");
  await button(page, "New list").click();
  await field(dialog, "Name").fill(text("list"));
  await field(dialog, "Items").fill(text("item"));
  await check(dialog, `1 item: “item</script>`);
  await button(dialog, "Create").click();
  await check(page.getByRole("region", { name: "Items" }), text("item"));
  await goToSection(page, "Lists");
  await check(page.getByRole("rowheader"), text("list"));

  await goToSection(page, "Rules");
  await button(page, "New rule").click();
  await page.getByLabel("A count, total or rate").check();
  await field(page, "For each").fill(text("user"));
  await check(page.locator(".sentence"), text("user"));
  await button(page, "Continue").click();
  await field(page, "Window name").fill(text("window"));
  await check(page.locator(".sentence"), text("window"));

  await goToSection(page, "Live");
  await page.locator("summary", { hasText: "Late" }).click();
  await page.locator("summary", { hasText: text("k1") }).click();
  await check(main, text("meta"));
});

test("the theme follows the system until the other is chosen, which is remembered", async () => {
  const page = await openConsole(await startService(), { colorScheme: "dark" });
  const background = () => page.evaluate("getComputedStyle(document.body).backgroundColor");
  await button(page, "Use the light theme").waitFor();
  const dark = await background();
  await button(page, "Use the light theme").click();
  await page.reload();
  await button(page, "Use the dark theme").waitFor();
  expect(await background()).not.toBe(dark);
});
