import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../../../test/support/weir.ts";
import { receiver } from "./support/receiver.ts";
import { eventually, newDatabase, serve } from "./support/serve.ts";

test("stored lists, summaries of results and a paused webhook open and go on", async () => {
  const db = newDatabase();
  copyFileSync(join(ROOT, "fixtures/stored/tables-v2/weir.db"), db);
  const audit = await receiver();
  const service = await serve({
    db,
    retention: "36500d",
    webhooks: [{ name: "audit", url: audit.url, secret: "s" }],
  });
  const get = async (path) => (await service.get(path)).body;

  expect((await get("/v1/results/search?rule=login&key=東京&from=2000")).cursors).toEqual(["2"]);
  expect((await get("/v1/results/search?type=match&to=2000")).cursors).toEqual(["1"]);
  expect((await get("/v1/rules/blocked/history")).versions).toMatchObject([
    { added: 1, removed: 1 },
    { added: 2000 },
  ]);
  await service.request("POST", "/v1/lists/blocked/items", { add: ["new"] });
  await service.send(["address-0", "東京", "new"].map((ip) => ({ ip, timestamp: 5000 })));
  expect((await service.results()).slice(4).map(({ key }) => key)).toEqual(["東京", "new"]);

  expect((await get("/v1/webhooks")).webhooks).toMatchObject([{ state: "paused", cursor: "1", setAside: 1 }]);
  expect((await get("/v1/webhooks/audit/set-aside")).setAside).toMatchObject([{ cursor: "1", status: 422 }]);
  await service.request("POST", "/v1/webhooks/audit/resume");
  await eventually(() => audit.results().length === 5);
  expect(audit.accepted[0].cursors).toEqual(["2", "3"]);
});
