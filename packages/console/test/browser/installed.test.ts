import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { startService } from "../../../../test/support/service.ts";
import { ROOT, scratch } from "../../../../test/support/weir.ts";
import { button, field, openConsole, openTab, save, shows } from "./support.ts";

test("the console works from the installed tarball", async () => {
  const project = scratch({ "package.json": "{}" });
  // As a user's shell has it, without the settings of the npm that runs these tests.
  const own = Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_local)/.test(name),
  );
  const npm = (cwd, ...args) =>
    execFileSync("npm", args, { cwd, env: Object.fromEntries(own), stdio: "pipe" });
  npm(ROOT, "pack", "--ignore-scripts", "--pack-destination", project);
  const tarball = readdirSync(project).find((name) => name.endsWith(".tgz"));
  npm(project, "install", "--prefer-offline", "--no-audit", "--no-fund", `./${tarball}`);

  const service = await startService([], {
    cwd: project,
    weir: join(project, "node_modules/weir-cep/dist/weir.js"),
  });
  const page = await openConsole(service);
  await button(page, /unpaid-orders/).click();
  await shows(page.locator(".outcome-head"), "1 match");
  await openTab(page, "JSON");
  await shows(field(page, "The rule as JSON"), '"notFollowedBy"');
  await save(page, 1);
  expect((await service.get("/v1/rules/unpaid-orders/status")).body.state).toBe("enabled");
});
