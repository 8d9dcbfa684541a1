import axe from "axe-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { launchBrowser } from "./browser.mjs";

let browser: Awaited<ReturnType<typeof launchBrowser>>;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser?.close());

/**
 * Opens the console in a browser profile of its own. The test fails on any request to another origin, and on any
 * error in the browser's log but those that `expectedErrors` matches.
 */
export async function openConsole(service, { hash = "", expectedErrors = /^$/, ...options } = {}) {
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, ...options });
  context.setDefaultTimeout(60_000);
  const faults = [];
  context.on("weberror", (thrown) => faults.push(thrown.error().stack));
  context.on(
    "console",
    (line) => line.type() === "error" && faults.push(`${line.text()} ${line.location().url}`),
  );
  context.on(
    "request",
    (request) => request.url().startsWith(service.url) || faults.push(`Asked for ${request.url()}`),
  );
  onTestFinished(async () => {
    const unexpected = faults.filter((fault) => !expectedErrors.test(fault));
    await context.close();
    expect(unexpected).toEqual([]);
  });
  const page = await context.newPage();
  await page.goto(`${service.url}/${hash}`);
  return page;
}

export const ruleLink = (id) => ({ hash: `#/rule?${new URLSearchParams({ name: id })}` });

export const button = (scope, name) => scope.getByRole("button", { name, exact: true });
export const field = (scope, name) => scope.getByLabel(name, { exact: true });
export const group = (scope, name) => scope.getByRole("group", { name, exact: true });
export const openTab = (page, name) => page.getByRole("tab", { name }).click();

export const goToSection = (page, name) =>
  page.getByRole("navigation", { name: "Main" }).getByRole("link", { name }).click();

export async function openBlankRule(page) {
  await button(page, "New rule").click();
  await button(page, "Continue").click();
  await field(page, "Step name").waitFor();
}

/** Waits until the element's text holds `wanted`. */
export async function shows(locator, wanted) {
  const text = expect.poll(async () => (await locator.allTextContents()).join("\n"));
  await (typeof wanted === "string" ? text.toContain(wanted) : text.toMatch(wanted));
}

export async function paste(page, events) {
  await button(page, "Paste").click();
  const text = typeof events === "string" ? events : events.map((event) => JSON.stringify(event)).join("\n");
  await page.getByRole("dialog").getByRole("textbox").fill(text);
  await button(page, "Try these events").click();
}

/** Confirms the save dialog, opening it if need be, and waits for the service to have `version`. */
export async function save(page, version) {
  if ((await page.getByRole("dialog").count()) === 0) await button(page, "Save…").click();
  await button(page.getByRole("dialog"), /^(Save|Create rule)$/).click();
  await shows(page.locator(".toaster"), `as version ${version}.`);
  await page.getByText(`Version ${version}`, { exact: true }).waitFor();
}

export async function expectAccessible(page) {
  // What is being brought up to date is dimmed on purpose.
  await expect.poll(() => page.locator(".stale").count()).toBe(0);
  // Through the debugger, since the page's policy takes no inline script.
  if (!(await page.evaluate("window.axe !== undefined"))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate("axe.run({ resultTypes: ['violations'] })");
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect(
    serious.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`)),
  ).toEqual([]);
}
