import { writeFileSync } from "node:fs";
import { join } from "node:path";
import kafkajs from "kafkajs";
import { expect, inject, test } from "vitest";
import { serveJson } from "../support/server.ts";
import { LOCAL_RULES, REPLAY, randomEvents } from "../support/streams.ts";
import { until } from "./support/processes.mjs";
import { createSite } from "./support/site.ts";

const { addresses, certificates, password } = inject("broker");
const file = (name) => join(certificates, name);
const TRUST = ["--tls-ca", file("broker.crt")];
const signIn = (user) => ["--brokers", addresses.SASL_SSL, ...TRUST, "--sasl-username", user];
const events = randomEvents(200);
const smallSite = () => createSite({ rules: LOCAL_RULES.slice(0, 1), partitions: 1 });

test("connects with a client certificate", async () => {
  const site = await smallSite();
  await site.send(events);
  const identity = ["--tls-cert", file("client.crt"), "--tls-key", file("client.key")];
  site.worker([...REPLAY, "--brokers", addresses.SSL, ...TRUST, ...identity]);
  await site.expectResultsOf(events);
});

test.each(["plain", "scram-sha-256", "scram-sha-512"])("signs in with %s over TLS", async (mechanism) => {
  const site = await smallSite();
  await site.send(events);
  const passwordFile = join(site.folder, "password");
  writeFileSync(passwordFile, `${password}\n`);
  const flags = ["--sasl-mechanism", mechanism, "--sasl-password-file", passwordFile];
  const worker = site.worker([...REPLAY, ...signIn("weir"), ...flags]);
  await site.expectResultsOf(events);
  expect(worker.log).not.toContain(password);
});

function jwtOf(scope, seconds) {
  const iat = Math.floor(Date.now() / 1000);
  const parts = [{ alg: "none" }, { sub: "weir", scope, iat: iat - 1, exp: iat + seconds }];
  return `${parts.map((part) => Buffer.from(JSON.stringify(part)).toString("base64url")).join(".")}.`;
}

/** Its tokens last five seconds. It fails the first request, as a server that is starting might. */
async function tokenEndpoint() {
  const endpoint = { requests: 0 };
  const url = await serveJson(({ headers, body }) => {
    const form = new URLSearchParams(body);
    if (++endpoint.requests === 1) return [503, {}];
    if (headers.authorization !== `Basic ${btoa("weir:s%3Acret")}`) return [401, { error: "invalid_client" }];
    if (form.get("grant_type") !== "client_credentials") return [400, { error: "unsupported_grant_type" }];
    return [200, { access_token: jwtOf(form.get("scope"), 5), token_type: "Bearer" }];
  });
  return Object.assign(endpoint, { flags: [...signIn("weir"), "--sasl-token-url", `${url}/token`] });
}

test("signs in with OAuth client credentials, and runs on when its tokens expire", async () => {
  const [site, endpoint] = [await smallSite(), await tokenEndpoint()];
  const flags = [...REPLAY, ...endpoint.flags, "--sasl-scope", "events", "--sasl-extension", "cluster=a"];
  const worker = site.worker(flags, { env: { WEIR_SASL_PASSWORD: "s:cret" } });
  await worker.runs(1);
  // All connections share one token.
  const atStart = endpoint.requests;
  expect(atStart).toBeLessThan(8);
  await until("two more tokens", () => endpoint.requests >= atStart + 2);
  await site.send(events);
  await site.expectResultsOf(events);
  expect(worker.log).not.toMatch(/cret|"warn"/);
});

test("signs in with the user's own token provider", async () => {
  const site = await smallSite();
  await site.send(events);
  const module = join(site.folder, "token.mjs");
  writeFileSync(module, `export default async () => "${jwtOf("events", 600)}";`);
  site.worker([...REPLAY, "--brokers", addresses.SASL_SSL, ...TRUST, "--sasl-token-provider", module]);
  await site.expectResultsOf(events);
});

test.each([
  ["a wrong client secret", "wrong", "events", /The token endpoint \S+ answers 401 .*invalid_client/],
  [
    "a token that the broker refuses",
    "s:cret",
    "other",
    /Kafka refused the sign-in with the OAuth token.*scope/,
  ],
])("explains %s", async (_, secret, scope, message) => {
  const [site, { flags }] = [await smallSite(), await tokenEndpoint()];
  const worker = site.worker([...flags, "--sasl-scope", scope], { env: { WEIR_SASL_PASSWORD: secret } });
  expect(await worker.exited).toBe(1);
  expect(worker.log).toMatch(message);
});

test("the permissions that the manual lists are enough, and a missing one is named", async () => {
  const site = await smallSite();
  await site.send(events);
  const start = () => site.worker([...REPLAY, ...signIn("guest")], { env: { WEIR_SASL_PASSWORD: password } });
  const denied = start();
  expect(await denied.exited).toBe(1);
  expect(denied.log).toContain(`weir: Kafka denies this user access to the topic "${site.topic}"`);

  const { AclOperationTypes: may, AclResourceTypes: on, ResourcePatternTypes: named } = kafkajs;
  const own = [may.CREATE, may.READ, may.WRITE, may.DELETE, may.DESCRIBE_CONFIGS];
  const grants = [
    [on.TOPIC, `${site.group}-weir-`, named.PREFIXED, own],
    [on.TOPIC, `${site.group}-dead-letters`, named.LITERAL, [may.CREATE, may.WRITE, may.DESCRIBE_CONFIGS]],
    [on.TOPIC, site.resultsTopic, named.LITERAL, [may.WRITE, may.DESCRIBE_CONFIGS]],
    [on.TRANSACTIONAL_ID, `${site.group}-weir-`, named.PREFIXED, [may.WRITE]],
    [on.GROUP, site.group, named.LITERAL, [may.READ]],
    [on.TOPIC, site.topic, named.LITERAL, [may.READ, may.DESCRIBE_CONFIGS]],
  ];
  const allowed = { principal: "User:guest", host: "*", permissionType: kafkajs.AclPermissionTypes.ALLOW };
  const acl = grants.flatMap(([resourceType, resourceName, resourcePatternType, operations]) =>
    operations.map((operation) => ({
      ...allowed,
      resourceType,
      resourceName,
      resourcePatternType,
      operation,
    })),
  );
  await site.admin.createAcls({ acl });
  start();
  await site.expectResultsOf(events);
});

test.each([
  ["a wrong password", signIn("weir"), /Kafka refused the sign-in/],
  ["a wrong SCRAM password", [...signIn("weir"), "--sasl-mechanism", "scram-sha-512"], /refused the sign-in/],
  [
    "an unknown authority",
    ["--brokers", addresses.SSL, "--tls"],
    /TLS connection to Kafka failed: self.signed/,
  ],
  ["no TLS", ["--brokers", addresses.SSL, "--connect-timeout", "1s"], /whether it needs TLS or SASL/],
])("explains %s", async (_, flags, message) => {
  const site = await smallSite();
  const worker = site.worker(flags, { env: { WEIR_SASL_PASSWORD: "not-the-password" } });
  expect(await worker.exited).toBe(1);
  expect(worker.log).toMatch(message);
  expect(worker.log).not.toMatch(/not-the-password|\n\s+at /);
});
