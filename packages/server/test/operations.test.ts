import Ajv from "ajv/dist/2020.js";
import { expect, test } from "vitest";
import { receiver } from "./support/receiver.ts";
import { eventually, order, PAID, pay, serve } from "./support/serve.ts";

test("answers fit the OpenAPI document, and so does a rule", async () => {
  const service = await serve({
    functions: { score: () => 1 },
    timeField: ["ts", "timestamp"],
    lateness: "1ms",
    webhooks: [{ name: "audit", url: (await receiver()).url, secret: "s" }],
  });
  const { body: document } = await service.get("/openapi.json");
  const ajv = new Ajv({ strict: false, validateFormats: false }).addSchema(document, "api");
  const schemaAt = (...path) => ({
    $ref: `api#/paths/${path.map((part) => encodeURIComponent(`${part}`.replaceAll("/", "~1"))).join("/")}`,
  });
  const json = ["content", "application/json", "schema"];

  await service.putRule({ id: "blocked", list: [] });
  const calls = [
    ["post", "/v1/lists/{id}/items", { add: ["a", 1] }],
    ["post", "/v1/webhooks/{name}/replay", {}],
    ["put", "/v1/rules/{id}", PAID],
    ["put", "/v1/rules/{id}", { pattern: [] }],
    ["post", "/v1/events", [order("a", 1), pay("a", 2), 7, {}, pay("a", 9)]],
    ["post", "/v1/validate", PAID],
    ["post", "/v1/rules/enabled", { ids: ["paid"], enabled: true }],
    ["post", "/v1/rules/{id}/rollback", { version: 1 }],
    ...Object.keys(document.paths).flatMap((path) => (document.paths[path].get ? [["get", path]] : [])),
    ["delete", "/v1/rules/{id}"],
  ].filter(([, path]) => !/stream|metrics/.test(path));
  for (const [method, path, sent] of calls) {
    const { status, body } = await service.request(
      method.toUpperCase(),
      path.replace("lists/{id}", "lists/blocked").replace("{id}", "paid").replace("{name}", "audit"),
      sent,
    );
    expect(status < 300, `${method} ${path}`).toBe(sent?.pattern?.length !== 0);
    const schema = schemaAt(path, method, "responses", status < 300 ? status : "default", ...json);
    expect(ajv.validate(schema, body) || ajv.errorsText(), `${method} ${path}`).toBe(true);
  }
  const rule = schemaAt("/v1/rules/{id}", "put", "requestBody", ...json);
  expect([ajv.validate(rule, PAID), ajv.validate(rule, { ...PAID, patern: 1 })]).toEqual([true, false]);
  expect(ajv.validate(rule, { id: "blocked", list: ["a"] })).toBe(true);
  expect(await service.status()).toMatchObject({
    functions: ["score"],
    engine: { timeField: ["ts", "timestamp"], lateness: 1 },
  });
});

test("metrics count for each rule, and forget one that is removed", async () => {
  const service = await serve({ checkpointInterval: 1 });
  const metrics = async () => (await service.get("/metrics")).body;
  expect(await metrics()).not.toMatch(/^weir_watermark_lag_seconds/m);
  await service.putRule({ ...PAID, id: 'say "paid"' });
  const now = Date.now();
  await service.send([order("a", now), order("b", now), pay("a", now), pay("b", 1), 7]);
  await eventually(async () => (await metrics()).includes("weir_log_bytes 0"));
  expect((await metrics()).split("\n")).toEqual(
    expect.arrayContaining([
      "weir_owner 1",
      "weir_events_total 4",
      "weir_late_events_total 1",
      "weir_rejected_events_total 1",
      'weir_rule_events_total{rule="say \\"paid\\""} 3',
      'weir_rule_partial_matches{rule="say \\"paid\\""} 1',
      'weir_rule_results_total{rule="say \\"paid\\"",type="match"} 1',
      expect.stringMatching(/^weir_watermark_lag_seconds \d{1,2}(\.|$)/),
      expect.stringMatching(/^weir_checkpoint_age_seconds \d{1,2}(\.|$)/),
    ]),
  );
  await service.request("DELETE", `/v1/rules/${encodeURIComponent('say "paid"')}`);
  expect(await metrics()).not.toContain("paid");
});

test("options that cannot work are refused before anything is opened", async () => {
  const wrong = [
    { name: "../up" },
    { port: -1 },
    { retention: "soon" },
    { timeZone: "Mars/Base" },
    { limits: { bytes: 1 } },
  ];
  for (const options of wrong)
    await expect(serve(options)).rejects.toMatchObject({ name: "ServiceOptionsError" });
});
