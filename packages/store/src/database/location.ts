import { fileURLToPath } from "node:url";
import { BadUrlError, codeOf, DatabaseError, messageOf } from "./errors.ts";
import { asksForTls } from "./tls.ts";

export type Dialect = "sqlite" | "postgres" | "mysql";

export const DEFAULT_DATABASE = "weir.db";

export interface Location {
  dialect: Dialect;
  /** What the driver is given: a file path, or a URL that may hold a password. */
  address: string;
  /** Safe to print. */
  label: string;
  secrets: string[];
}

const SERVER_SCHEMES: ReadonlyMap<string, Dialect> = new Map([
  ["postgres", "postgres"],
  ["postgresql", "postgres"],
  ["mysql", "mysql"],
  ["mariadb", "mysql"],
]);

const FORMS =
  "Give a file path, postgres://USER:PASSWORD@HOST/DATABASE or mysql://USER:PASSWORD@HOST/DATABASE.";

/** A mistyped URL must not become the name of a SQLite file, which would put its password on the disk. */
const MISTYPED_URL =
  /:\/\/|^[a-z][\w+.-]+:[^\\]*@|^(postgres|postgresql|mysql|mariadb):|\b(password|pwd)\s*=/i;

/** Errors here never quote the URL: where it is malformed, nothing says which part is the password. */
export function locate(url: string): Location {
  const trimmed = url.trim();
  const scheme = /^([a-z][a-z\d+.-]+):\/\//i.exec(trimmed)?.[1]?.toLowerCase() ?? "";
  const dialect = SERVER_SCHEMES.get(scheme);
  if (dialect) return locateServer(dialect, trimmed);

  const path = url.replace(/^(sqlite|file):(\/\/)?/i, "");
  if (path.trim() === "") throw new BadUrlError(`The database URL is empty. ${FORMS}`);
  if (MISTYPED_URL.test(path.trim())) throw new BadUrlError(`The database URL is of no known kind. ${FORMS}`);
  if ([...new URLSearchParams(/\?(.*=.*)/.exec(path)?.[1])].some(asksForTls))
    throw new BadUrlError(`The database URL asks for TLS, but names a SQLite file. ${FORMS}`);
  const address = scheme === "file" ? fileURLToPath(url) : path;
  return { dialect: "sqlite", address, label: address, secrets: [] };
}

function locateServer(dialect: Dialect, text: string): Location {
  // PostgreSQL allows a user with no host, for a socket; WHATWG URLs do not.
  const withHost = text.replace(/@\/(?=[^@]*$)/, "@localhost/");
  const url = URL.canParse(withHost) ? new URL(withHost) : undefined;
  const cutShort =
    url && (url.pathname.includes("@") || url.hash || (!url.pathname && url.search.includes("@")));
  const password = url && decoded(url.password);
  if (!url || cutShort || password === undefined) {
    throw new BadUrlError(
      `The ${dialect} URL is malformed. In a password, write / as %2F, ? as %3F, # as %23 and % as %25.`,
    );
  }
  const inQuery = [...url.searchParams].filter(([name]) => /pass/i.test(name)).map(([, value]) => value);
  return {
    dialect,
    address: text,
    label: `${url.protocol}//${url.username && `${url.username}@`}${url.host}${url.pathname}`,
    secrets: [url.password, password, ...inQuery].filter(Boolean),
  };
}

function decoded(text: string): string | undefined {
  try {
    return decodeURIComponent(text);
  } catch {
    return undefined;
  }
}

/** The driver's error is not kept as the cause, since loggers print its fields, which can hold the URL. */
export function failureAt(location: Location, error: unknown): DatabaseError {
  if (error instanceof DatabaseError) return error;
  const reason = location.secrets.reduce((text, secret) => text.replaceAll(secret, "***"), messageOf(error));
  return new DatabaseError(`Database ${location.label}: ${reason}`, codeOf(error));
}
