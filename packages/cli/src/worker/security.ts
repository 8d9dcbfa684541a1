import { readFileSync } from "node:fs";
import { createSecureContext } from "node:tls";
import { decodeText } from "@weir/events";
import type { ConnectionOptions } from "@weir/kafka";
import { UsageError } from "../failure.ts";

export interface SecurityFlags {
  tls?: boolean;
  tlsCa?: string;
  tlsCert?: string;
  tlsKey?: string;
  saslMechanism?: NonNullable<ConnectionOptions["sasl"]>["mechanism"];
  saslUsername?: string;
  saslPasswordFile?: string;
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
export function saslFrom(flags: SecurityFlags): ConnectionOptions["sasl"] {
  const { saslMechanism, saslUsername: username, saslPasswordFile } = flags;
  if ((saslMechanism ?? username ?? saslPasswordFile) === undefined) return undefined;
  if (!username) throw new UsageError("SASL needs --sasl-username.");
  const stored = textOf("--sasl-password-file", saslPasswordFile)?.replace(/\r?\n$/, "");
  const password = stored ?? process.env.WEIR_SASL_PASSWORD;
  if (!password) throw new UsageError("SASL needs a password in WEIR_SASL_PASSWORD or --sasl-password-file.");
  return { mechanism: saslMechanism ?? "plain", username, password };
}
