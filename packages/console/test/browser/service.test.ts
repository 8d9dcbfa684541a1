import { expect, test } from "vitest";
import { startService } from "../../../../test/support/service.ts";
import { order, UNPAID } from "../scenarios.ts";
import { button, field, openConsole, shows } from "./support.ts";

test("a token is asked for, and its role decides what the page offers", async () => {
  const tokens = ["--token", "to-admin", "--read-token", "to-read", "--ingest-token", "to-send"];
  const service = await startService(tokens, { token: "to-admin" });
  await service.putRule(UNPAID);
  const page = await openConsole(service);
  const signIn = async (token) => {
    await field(page, "Token").fill(token);
    await page.keyboard.press("Enter");
  };
  await signIn("wrong 密");
  await shows(page.getByRole("alert"), "does not know this token");
  await signIn("to-send");
  await shows(page.getByRole("alert"), "can only send events");

  await signIn("to-read");
  await page.getByRole("link", { name: UNPAID.id }).click();
  await shows(page.locator(".outcome-head"), "1 match");
  expect(await button(page, "Save…").count()).toBe(0);
  await button(page, "Sign out").click();
  await signIn(" to-admin ");
  await button(page, "Save…").waitFor();
  await page.reload();
  await button(page, "Save…").waitFor();
});

test("live results are filtered and counted, and go on after a restart with none missing", async () => {
  const service = await startService(["--idle-timeout", "off"]);
  await service.putRule({
    id: "orders",
    keyBy: "userId",
    pattern: [{ name: "order", where: "action == order" }],
  });
  await service.putRule({
    id: "payments",
    keyBy: "userId",
    pattern: [{ name: "payment", where: "action == pay" }],
  });
  // An event is late only for a rule that needs the order of events.
  await service.putRule({
    id: "many",
    within: "1h",
    pattern: [{ name: "orders", where: "action == order", times: 100 }],
  });
  await service.send([order(5, "u1")]);
  const page = await openConsole(service, { hash: "#/live", expectedErrors: /net::ERR_|status of 503/ });
  const listed = () =>
    page.locator(".live-results summary > :is(:nth-child(2), :nth-child(3))").allTextContents();
  await expect.poll(listed).toEqual(["orders", "u1"]);

  await service.send([order(6, "u2"), order(7, "u2", "pay"), order(0, "u3"), "no event"]);
  await shows(page.locator(".tiles"), "Late events1Bad events1");
  await shows(page.getByRole("region", { name: "Rate of results" }), /Peak [1-4]/);
  await field(page, "Key").fill("u2");
  await expect.poll(listed).toEqual(["payments", "u2", "orders", "u2"]);
  await field(page, "Rule").selectOption("orders");
  await expect.poll(listed).toEqual(["orders", "u2"]);

  await service.stop();
  await shows(page.getByRole("alert"), "cannot be reached");
  const port = new URL(service.url).port;
  const restarted = await startService(["--idle-timeout", "off", "--port", port], { cwd: service.cwd });
  await expect.poll(async () => (await restarted.send([order(8, "u2"), order(8, "u1")])).status).toBe(200);
  await expect.poll(listed).toEqual(["orders", "u2", "orders", "u2"]);
  await page.getByRole("alert").waitFor({ state: "detached" });
});
