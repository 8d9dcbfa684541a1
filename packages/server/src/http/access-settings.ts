import { BlockList, isIP } from "node:net";
import { digest } from "../digest.ts";
import { type ServiceOptions, ServiceOptionsError } from "../options.ts";
import type { Role } from "./schemas/status.ts";

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet("127.0.0.0", 8);
LOOPBACK.addAddress("::1", "ipv6");

export interface AccessSettings {
  host: string;
  /** By the token's digest, so that looking one up takes no time that depends on the token. Empty: all is open. */
  roles: ReadonlyMap<string, Role>;
  /** Undefined: any name. */
  hosts: ReadonlySet<string> | undefined;
  origins: ReadonlySet<string>;
}

export function accessSettings(options: ServiceOptions): AccessSettings {
  const { allowHosts = [], allowOrigins = [] } = options;
  const host = (options.host ?? "127.0.0.1").replace(/^\[(.*)\]$/, "$1");
  const loopback = isIP(host)
    ? LOOPBACK.check(host, isIP(host) === 6 ? "ipv6" : "ipv4")
    : host === "localhost";
  const roles = rolesOf(options);
  if (!loopback && roles.size === 0) {
    throw new ServiceOptionsError(
      `Listening on ${JSON.stringify(host)} lets other machines in, and needs a token. Set WEIR_TOKEN or --token.`,
    );
  }
  // Beyond loopback the service's names are unknown, and a page that forges one still lacks the token.
  const hosts = loopback || allowHosts.length > 0 ? new Set(allowHosts.map(allowedHost)) : undefined;
  return { host, roles, hosts, origins: new Set(allowOrigins.map(allowedOrigin)) };
}

/** The name in a `Host` header, without its port. Undefined if the header is anything more. */
export function hostName(header: string): string | undefined {
  if (!/^[\w.:[\]-]+$/.test(header) || !URL.canParse(`http://${header}`)) return undefined;
  return new URL(`http://${header}`).hostname.replace(/^\[(.*)\]$|\.$/, "$1");
}

function rolesOf({ token, ingestToken, readToken }: ServiceOptions): Map<string, Role> {
  const roles = new Map<string, Role>();
  const given = [
    [token, "admin"],
    [ingestToken, "sender"],
    [readToken, "reader"],
  ] as const;
  for (const [text, role] of given) {
    if (text === undefined) continue;
    // A token that was read from a file often ends in a line break.
    const trimmed = text.trim();
    if (!/^[!-~]+$/.test(trimmed))
      throw new ServiceOptionsError("A token is printable ASCII with no spaces.");
    if (roles.has(digest(trimmed))) throw new ServiceOptionsError("The tokens must differ from one another.");
    roles.set(digest(trimmed), role);
  }
  if (roles.size > 0 && token === undefined) {
    throw new ServiceOptionsError("A token for sending or reading needs --token too, for changing rules.");
  }
  return roles;
}

function allowedHost(text: string): string {
  const name = hostName(text);
  if (name) return name;
  throw new ServiceOptionsError("--allow-host takes a name such as weir.example.com.");
}

function allowedOrigin(text: string): string {
  if (/^https?:\/\/[^*]+$/i.test(text) && URL.canParse(text)) return new URL(text).origin;
  throw new ServiceOptionsError("--allow-origin takes one site, such as https://app.example.com.");
}
