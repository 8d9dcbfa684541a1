import Fastify from "fastify";
import { describe, expect, test } from "vitest";
import { scratch } from "../../../test/support/weir.ts";
import { accessSettings } from "../src/http/access-settings.ts";
import { serveConsole } from "../src/http/console-files.ts";
import { rawRequest } from "./support/raw-http.ts";
import { receiver } from "./support/receiver.ts";
import { EVERY, eventually, serve } from "./support/serve.ts";

const TOKENS = { token: "admin-token", ingestToken: "ingest-token", readToken: "read-token" };

describe("tokens", () => {
  test("any address but a loopback one needs a token", () => {
    for (const host of ["0.0.0.0", "::", "192.0.2.1", "example.com", "127.0.0.1.example.com", ""]) {
      expect(() => accessSettings({ host }), host).toThrow(/needs a token/);
      expect(accessSettings({ host, token: "t" }).roles.size).toBe(1);
    }
    for (const host of [undefined, "localhost", "127.0.0.2", "::1", "[::1]"]) {
      expect(accessSettings({ host }).roles.size).toBe(0);
    }
  });

  test("tokens that would leave the rules open are refused", () => {
    expect(() => accessSettings({ ingestToken: "a" })).toThrow(/needs --token/);
    expect(() => accessSettings({ token: "a", ingestToken: "a" })).toThrow(/must differ/);
    expect(() => accessSettings({ token: " " })).toThrow(/printable/);
  });

  test("each route lets in its own role and the admin, and nobody else", async () => {
    const service = await serve({ ...TOKENS, host: "127.0.0.2" });
    const roles = { "admin-token": "admin", "ingest-token": "sender", "read-token": "reader", wrong: null };
    const allowed = { sender: [], reader: [], null: [] };
    for (const [token, role] of Object.entries(roles)) {
      const headers = { authorization: `Bearer ${token}` };
      expect((await service.get("/v1/access", headers)).body).toEqual({ tokenNeeded: true, role });
      for (const [path, methods] of Object.entries((await service.get("/openapi.json")).body.paths)) {
        for (const method of Object.keys(methods).map((name) => name.toUpperCase())) {
          const { statusCode } = await rawRequest(service.url + path.replace("{id}", "r"), {
            method,
            headers,
          });
          if (statusCode !== (role ? 403 : 401)) allowed[role]?.push(`${method} ${path}`);
          else expect(role).not.toBe("admin");
        }
      }
    }
    const open = ["GET /v1/access", "GET /healthz", "GET /readyz", "GET /openapi.json"];
    expect(allowed.null).toEqual(open);
    expect(allowed.sender).toEqual(["POST /v1/events", "POST /v1/logs", ...open]);
    expect(allowed.reader.filter((route) => !route.startsWith("GET"))).toEqual([]);
    expect(allowed.reader).toEqual(expect.arrayContaining(["GET /v1/results", "GET /metrics"]));
    expect((await rawRequest(`${service.url}/`)).statusCode).toBe(200);
  });

  test("no token or secret reaches the log, the metrics or the status", async () => {
    const down = await receiver(() => 500);
    const url = `${down.url.replace("//", "//user:url-password@")}?key=url-token`;
    const service = await serve({ ...TOKENS, webhooks: [{ url, secret: "hook-secret" }] });
    await service.putRule(EVERY);
    await service.send({}, { authorization: "Bearer ingest-token" });
    await service.get("/v1/results?token=read-token", { authorization: "Bearer wrong-token" });
    await service.get("/admin-token");
    await eventually(() => service.logs.some(({ webhook }) => webhook));
    const shown = JSON.stringify([service.logs, await service.get("/metrics"), await service.status()]);
    expect(shown).not.toMatch(/-token|-password|-secret/);
  });
});

describe("another site's page", () => {
  async function statuses(service, cases) {
    const send = (headers) => rawRequest(`${service.url}/v1/events`, { method: "POST", headers, body: "{}" });
    return (await Promise.all(cases.map(send))).map(({ statusCode }) => statusCode);
  }

  test("cannot use a name of its own for the service", async () => {
    const service = await serve({ allowHosts: ["Weir.Example.com"] });
    const withHosts = (...hosts) =>
      statuses(
        service,
        hosts.map((host) => ({ host })),
      );
    expect(await withHosts("localhost:1", "[::1]:1", "127.0.0.2", "weir.example.com:443")).toEqual(
      Array(4).fill(200),
    );
    expect(
      await withHosts("other.test", "localhost.other.test", "127.0.0.1.other.test", "a@localhost"),
    ).toEqual(Array(4).fill(403));
  });

  test("cannot send or include anything, unless its origin is allowed", async () => {
    const origin = "https://app.example.com";
    const service = await serve({ allowOrigins: [`${origin}/`] });
    const foreign = [
      { origin: "https://other.test" },
      { origin: "null" },
      { origin: "http://127.0.0.1:1" },
      { "sec-fetch-site": "cross-site" },
    ];
    expect(await statuses(service, foreign)).toEqual(Array(4).fill(403));
    expect((await service.status()).totals.events).toBe(0);
    expect(
      await statuses(service, [{ origin: service.url }, { origin, "sec-fetch-site": "cross-site" }]),
    ).toEqual([200, 200]);

    const preflight = await rawRequest(`${service.url}/v1/rules/a`, {
      method: "OPTIONS",
      headers: { origin },
    });
    expect([preflight.statusCode, preflight.headers["access-control-allow-origin"]]).toEqual([204, origin]);
    const link = { "sec-fetch-site": "cross-site", "sec-fetch-dest": "document" };
    expect((await rawRequest(`${service.url}/`, { headers: link })).statusCode).toBe(200);
  });
});

describe("the console's files", () => {
  function serving(files) {
    const app = Fastify();
    serveConsole(app, `${scratch({ ...files, "secret.txt": "outside" })}/console`);
    return app;
  }

  test("come under a strict policy, with a new nonce each time", async () => {
    const app = serving({ "console/index.html": "__CSP_NONCE__ __CSP_NONCE__", "console/assets/a.js": "1" });
    const [first, second] = [await app.inject("/"), await app.inject("/")];
    const [nonce, again] = first.body.split(" ");
    expect([again === nonce, second.body === first.body]).toEqual([true, false]);
    const policy = first.headers["content-security-policy"];
    expect(policy).toContain(`style-src 'self' 'nonce-${nonce}'`);
    expect(policy).toMatch(/default-src 'none'.*frame-ancestors 'none'.*worker-src 'self'/);
    expect(policy).not.toMatch(/unsafe|http|\*/);
    expect((await app.inject("/assets/a.js")).headers["content-type"]).toMatch(/^text\/javascript/);
    expect((await app.inject("/..%2fsecret.txt")).statusCode).toBe(404);
  });

  test("a build without them says so", async () => {
    expect((await serving({}).inject("/")).body).toContain("This build has no console");
  });
});
