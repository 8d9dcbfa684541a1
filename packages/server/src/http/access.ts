import type { IncomingHttpHeaders } from "node:http";
import { isIP } from "node:net";
import { digest } from "../digest.ts";
import { Refusal } from "../refusal.ts";
import { type AccessSettings, hostName } from "./access-settings.ts";
import type { Role } from "./schemas/status.ts";

export function roleOf({ roles }: AccessSettings, headers: IncomingHttpHeaders): Role | undefined {
  if (roles.size === 0) return "admin";
  const token = /^Bearer +(\S+)$/i.exec(headers.authorization ?? "")?.[1];
  return token === undefined ? undefined : roles.get(digest(token));
}

export function requireRole(settings: AccessSettings, headers: IncomingHttpHeaders, needed: Role): void {
  const role = roleOf(settings, headers);
  if (!role)
    throw new Refusal(401, "token-needed", 'Send a token of this service as "Authorization: Bearer TOKEN".');
  if (role === "admin" || role === needed) return;
  throw new Refusal(403, "forbidden", `This token can only ${role === "sender" ? "send events" : "read"}.`);
}

/** Another site can point a name of its own at this address, but cannot make its page's host an IP address. */
export function requireKnownHost({ hosts }: AccessSettings, { host }: IncomingHttpHeaders): void {
  if (!hosts || host === undefined) return;
  const name = hostName(host) ?? "";
  if (isIP(name) || name === "localhost" || name.endsWith(".localhost") || hosts.has(name)) return;
  throw new Refusal(403, "host-refused", "The Host header names another host. Add it with --allow-host.");
}

/** Refuses what another site's page has a browser send. Returns the origin if it is one that the operator allows. */
export function requireKnownOrigin(
  { origins }: AccessSettings,
  headers: IncomingHttpHeaders,
): string | undefined {
  const { origin, host } = headers;
  if (origin !== undefined && origins.has(origin)) return origin;
  const site = headers["sec-fetch-site"];
  // A script or image that a page includes comes with no Origin. A link that the visitor follows is fine.
  const followedLink = origin === undefined && headers["sec-fetch-dest"] === "document";
  const fromElsewhere = (site === "cross-site" || site === "same-site") && !followedLink;
  if (!fromElsewhere && (origin === undefined || isOriginOf(origin, host))) return undefined;
  throw new Refusal(
    403,
    "origin-refused",
    "The request comes from another site's page. Add it with --allow-origin.",
  );
}

/** The scheme is left out, since a proxy in front may end TLS. */
function isOriginOf(origin: string, host: string | undefined): boolean {
  return URL.canParse(origin) && new URL(origin).host === host?.toLowerCase();
}
