import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { createSecureContext } from "node:tls";
import { pathToFileURL } from "node:url";
import { decodeText } from "@weir/events";
import type { ConnectionOptions, WorkerOptions } from "@weir/kafka";
import { UsageError } from "../failure.ts";

export interface SecurityFlags {
  tls?: boolean;
  tlsCa?: string;
  tlsCert?: string;
  tlsKey?: string;
  saslMechanism?: NonNullable<ConnectionOptions["sasl"]>["mechanism"];
  saslUsername?: string;
  saslPasswordFile?: string;
  saslTokenUrl?: string;
  saslScope?: string;
  saslTokenProvider?: string;
  saslExtension?: Record<string, string>;
  schemaRegistry?: string;
  schemaRegistryUsername?: string;
}

function textOf(flag: string, file: string | undefined): string | undefined {
  try {
    return file === undefined ? undefined : decodeText(readFileSync(file));
  } catch (error) {
    throw new UsageError(`The file of ${flag} cannot be read. ${(error as Error).message}`);
  }
}

export function tlsFrom({ tls, tlsCa, tlsCert, tlsKey }: SecurityFlags): ConnectionOptions["tls"] {
  if ((tlsCa ?? tlsCert ?? tlsKey) === undefined) return tls;
  if ((tlsCert === undefined) !== (tlsKey === undefined))
    throw new UsageError("--tls-cert and --tls-key go together.");
  const options = {
    ca: textOf("--tls-ca", tlsCa),
    cert: textOf("--tls-cert", tlsCert),
    key: textOf("--tls-key", tlsKey),
    passphrase: process.env.WEIR_TLS_KEY_PASSPHRASE,
  };
  if (options.ca?.includes("-----BEGIN") === false) throw new UsageError("The file of --tls-ca is not PEM.");
  try {
    createSecureContext(options);
  } catch (error) {
    throw new UsageError(
      `--tls-cert and --tls-key are not a PEM certificate and its key. ${(error as Error).message}`,
    );
  }
  return options;
}

/** The password is never a flag, since any user of the machine can read those. */
function credentialsFrom({ saslUsername: username, saslPasswordFile }: SecurityFlags) {
  if (!username) throw new UsageError("SASL needs --sasl-username.");
  const stored = textOf("--sasl-password-file", saslPasswordFile)?.replace(/\r?\n$/, "");
  const password = stored ?? process.env.WEIR_SASL_PASSWORD;
  if (!password) throw new UsageError("SASL needs a password in WEIR_SASL_PASSWORD or --sasl-password-file.");
  return { username, password };
}

async function tokenProviderIn(file: string) {
  const module = await import(pathToFileURL(resolve(file)).href).catch(({ message }: Error) => {
    throw new UsageError(`The module of --sasl-token-provider cannot be loaded. ${message}`);
  });
  if (typeof module.default === "function") return module.default;
  throw new UsageError(`The default export of ${file} must be a function that gives a token.`);
}

async function oauthFrom(flags: SecurityFlags): Promise<ConnectionOptions["sasl"]> {
  const { saslTokenUrl: tokenUrl, saslTokenProvider, saslScope: scope, saslExtension: extensions } = flags;
  const common = { mechanism: "oauthbearer", extensions } as const;
  if (tokenUrl !== undefined && saslTokenProvider === undefined) {
    const { username, password } = credentialsFrom(flags);
    return { ...common, tokenUrl, scope, clientId: username, clientSecret: password };
  }
  if (saslTokenProvider !== undefined && tokenUrl === undefined) {
    return { ...common, tokenProvider: await tokenProviderIn(saslTokenProvider) };
  }
  throw new UsageError("OAUTHBEARER needs either --sasl-token-url or --sasl-token-provider.");
}

export async function saslFrom(flags: SecurityFlags): Promise<ConnectionOptions["sasl"]> {
  const hasOAuthFlag =
    (flags.saslTokenUrl ?? flags.saslTokenProvider ?? flags.saslScope ?? flags.saslExtension) !== undefined;
  const { saslMechanism: mechanism = hasOAuthFlag ? "oauthbearer" : undefined } = flags;
  if (mechanism === "oauthbearer") return oauthFrom(flags);
  if (hasOAuthFlag)
    throw new UsageError(`Tokens, scopes and extensions are for oauthbearer, not for ${mechanism}.`);
  if ((mechanism ?? flags.saslUsername ?? flags.saslPasswordFile) === undefined) return undefined;
  return { mechanism: mechanism ?? "plain", ...credentialsFrom(flags) };
}

export function registryFrom({
  schemaRegistry: url,
  schemaRegistryUsername: username,
}: SecurityFlags): WorkerOptions["schemaRegistry"] {
  return url === undefined
    ? undefined
    : { url, username, password: process.env.WEIR_SCHEMA_REGISTRY_PASSWORD };
}
