/** Both drivers pass over a parameter that they do not know, and would then connect in plain text. */
import { readFileSync } from "node:fs";
import type { SslOptions } from "mysql2";
import { BadUrlError } from "./errors.ts";

const ABOUT_TLS = /ssl|tls|encrypt|channel.?binding|certificate/i;
const OFF = /^(0|false|no|off|disabled?)$/i;

/** Whether one parameter of a URL asks for TLS, in any spelling. */
export function asksForTls([name, value]: [string, string]): boolean {
  return ABOUT_TLS.test(name) && !OFF.test(value);
}

const POSTGRES_FILES = ["sslcert", "sslkey", "sslrootcert"];

export function checkPostgresTls(url: string): void {
  const query = new URLSearchParams(/\?(.*)/s.exec(url)?.[1]);
  const mode = query.getAll("sslmode").at(-1);
  const granted = mode
    ? mode !== "disable"
    : POSTGRES_FILES.some((name) => query.get(name)) ||
      query.get("sslnegotiation") === "direct" ||
      /^(true|1|no-verify)$/.test(query.getAll("ssl").at(-1) ?? "");
  // Beside an explicit sslmode=disable, these only say how TLS would be used.
  const isDetail = (name: string, value: string) =>
    value === "prefer" || (mode === "disable" && POSTGRES_FILES.includes(name));
  const unmet = [...query].find((entry) => asksForTls(entry) && !isDetail(...entry));
  if (granted || !unmet) return;
  throw new BadUrlError(
    `The postgres URL asks for TLS with "${unmet[0]}", but would connect in plain text. ` +
      "Write sslmode=verify-full, or sslmode=no-verify for a certificate that cannot be checked.",
  );
}

/** From the weakest to the strongest. */
const MYSQL_MODES = ["disabled", "preferred", "required", "verifyca", "verifyidentity"] as const;
type MysqlMode = (typeof MYSQL_MODES)[number];

/** The spellings of PostgreSQL, JDBC and Go, which people carry over. */
const MODE_NAMES = ["sslmode", "ssl", "tls", "usessl", "requiressl"];
const MODE_ALIASES = new Map<string, MysqlMode>([
  ["prefer", "preferred"],
  ["require", "required"],
  ["noverify", "required"],
  ["skipverify", "required"],
  ["verifyfull", "verifyidentity"],
  ["true", "verifyidentity"],
  ["1", "verifyidentity"],
]);
const FILE_NAMES = new Map([
  ["sslca", "ca"],
  ["sslrootcert", "ca"],
  ["sslcert", "cert"],
  ["sslkey", "key"],
]);

export interface MysqlTls {
  /** Without the parameters that were read here. */
  uri: string;
  ssl: SslOptions | undefined;
  /** Whether plain text will do where the server offers no TLS. */
  optional: boolean;
}

/** Reads `ssl-mode` and its files as MySQL's own client does. */
export function mysqlTls(text: string): MysqlTls {
  const url = new URL(text);
  // The driver's own forms, JSON or the name of a profile, always mean TLS.
  if (/^\s*\{|\w \w/.test(url.searchParams.get("ssl") ?? ""))
    return { uri: text, ssl: undefined, optional: false };

  const bare = (word: string) => word.toLowerCase().replaceAll(/[-_]/g, "");
  const files: Record<string, string> = {};
  let strongest = -1;
  for (const [name, value] of [...url.searchParams].filter(([name]) => ABOUT_TLS.test(name))) {
    const file = FILE_NAMES.get(bare(name));
    const mode = OFF.test(value) ? "disabled" : (MODE_ALIASES.get(bare(value)) ?? bare(value));
    const rank = MODE_NAMES.includes(bare(name)) ? MYSQL_MODES.indexOf(mode as MysqlMode) : -1;
    if (file) files[file] = readFileSync(value, "utf8");
    else if (rank >= 0) strongest = Math.max(strongest, rank);
    else if (mode !== "disabled") {
      throw new BadUrlError(
        `The mysql URL asks for TLS with "${name}" in a way that Weir does not know. Write ssl-mode=REQUIRED, ` +
          "VERIFY_CA or VERIFY_IDENTITY, with the files ssl-ca, ssl-cert and ssl-key if need be.",
      );
    }
    url.searchParams.delete(name);
  }

  const unencrypted = url.searchParams.has("socketPath") ? "disabled" : "preferred";
  const mode = MYSQL_MODES[strongest] ?? (files.ca ? "verifyca" : files.cert ? "required" : unencrypted);
  const verifyIdentity = mode === "verifyidentity";
  const ssl = { ...files, rejectUnauthorized: verifyIdentity || mode === "verifyca", verifyIdentity };
  return { uri: url.href, ssl: mode === "disabled" ? undefined : ssl, optional: mode === "preferred" };
}
