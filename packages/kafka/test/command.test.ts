import { expect, test } from "vitest";
import { scratch, weir } from "../../../test/support/weir.ts";
import { freePorts } from "./broker/support/broker.mjs";

async function worker(args, rule = { id: "all", pattern: [{ name: "it" }] }) {
  const [port] = await freePorts(1);
  const where = ["--brokers", `127.0.0.1:${port}`, "--group", "g", "--topic", "in", "--results-topic", "out"];
  return weir(["worker", ...where, ...args], { cwd: scratch({ "rule.json": rule }) });
}

test("says that no broker answers", async () => {
  const { status, stderr } = await worker(["rule.json", "--connect-timeout", "1s"]);
  expect(stderr).toMatch(/^weir: No Kafka broker answers at 127\.0\.0\.1:\d+\..*\n$/);
  expect(status).toBe(1);
});

test("an invalid rule stops the worker before it connects", async () => {
  const { status, stderr } = await worker(["rule.json"], {
    id: "bad",
    pattern: [{ name: "it", where: "a =" }],
  });
  expect(stderr).toContain("rule.json:");
  expect(status).toBe(1);
});

test.each([
  [[], /either rule files or/],
  [["rule.json", "--brokers", "127.0.0.1"], /host:port/],
  [["rule.json", "--results-topic", "in"], /"in" cannot serve two purposes/],
  [["rule.json", "--group", "my group"], /The group names topics/],
  [["rule.json", "--sasl-username", "weir"], /WEIR_SASL_PASSWORD/],
  [["rule.json", "--sasl-mechanism", "oauthbearer"], /either --sasl-token-url or --sasl-token-provider/],
  [["rule.json", "--schema-registry", "registry:8081"], /schema registry must be a URL/],
  [["rule.json", "--tls-ca", "rule.json"], /not PEM/],
])("refuses %j as wrong usage", async (args, message) => {
  const { status, stderr } = await worker(args);
  expect(stderr).toMatch(message);
  expect(status).toBe(2);
});
