import { randomBytes } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { extname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { FastifyInstance } from "fastify";

const MEDIA_TYPES = new Map([
  [".html", "text/html; charset=utf-8"],
  [".js", "text/javascript; charset=utf-8"],
  [".css", "text/css; charset=utf-8"],
  [".json", "application/json"],
  [".svg", "image/svg+xml"],
  [".png", "image/png"],
  [".ico", "image/x-icon"],
  [".woff2", "font/woff2"],
]);

const NOT_BUILT = `<!doctype html>
<html lang="en"><meta charset="utf-8"><title>Weir</title>
<h1>Weir is running</h1>
<p>This build has no console. <a href="openapi.json">openapi.json</a> lists the routes.</p></html>`;

function policy(nonce: string): string {
  const fromSelf = ["script-src", "connect-src", "worker-src", "font-src"].map((kind) => `${kind} 'self'`);
  const never = ["default-src", "base-uri", "form-action", "frame-ancestors"].map((kind) => `${kind} 'none'`);
  return [...never, ...fromSelf, "img-src 'self' data:", `style-src 'self' 'nonce-${nonce}'`].join("; ");
}

/** Only the files that are there at the start are served, so no path of a request reaches the disk. */
export function serveConsole(
  app: FastifyInstance,
  folder = fileURLToPath(new URL("./console/", import.meta.url)),
) {
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : [];
  const files = new Map<string, Buffer>([["index.html", Buffer.from(NOT_BUILT)]]);
  for (const name of names.filter((found) => statSync(join(folder, found)).isFile())) {
    files.set(name.replaceAll(sep, "/"), readFileSync(join(folder, name)));
  }

  app.route<{ Params: { "*": string } }>({
    method: ["GET", "HEAD"],
    url: "/*",
    handler(request, reply) {
      const name = request.params["*"] || "index.html";
      const content = files.get(name);
      if (!content) return reply.callNotFound();
      const nonce = randomBytes(16).toString("base64");
      reply.type(MEDIA_TYPES.get(extname(name)) ?? "application/octet-stream");
      reply.headers({ "content-security-policy": policy(nonce), "referrer-policy": "same-origin" });
      // The bundler puts a hash of the content in these names.
      if (/^assets\/.*-[\w-]{8}\.\w+$/.test(name))
        reply.header("cache-control", "max-age=31536000, immutable");
      reply.send(name === "index.html" ? content.toString().replaceAll("__CSP_NONCE__", nonce) : content);
    },
  });
}
