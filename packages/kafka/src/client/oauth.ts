// SASL OAUTHBEARER (RFC 7628). A worker has many connections, and they all share one token.
import { basicAuthorization, requestJson } from "../http.ts";
import { type OAuthSasl, type OAuthToken, type TokenSource, WorkerError } from "./client.ts";

/** Signs a connection in. `send` passes one message to the broker, and gives its reply. */
export type SignIn = (send: (message: Buffer) => Promise<Buffer>) => Promise<void>;

/** The share of its life after which a token is replaced. */
const RENEW_AFTER = 0.7;
const UNKNOWN_LIFE_MS = 60_000;
const PROVIDER_TIMEOUT_MS = 10_000;
const TOKEN_CHARACTERS = /^[\x21-\x7e]+$/;
const SEPARATOR = "\u0001";

type ClientCredentials = Extract<TokenSource, { tokenUrl: string }>;

async function requestToken({
  tokenUrl,
  clientId,
  clientSecret,
  scope,
}: ClientCredentials): Promise<OAuthToken> {
  const url = new URL(tokenUrl);
  const endpoint = `The token endpoint ${url.origin}${url.pathname}`;
  // RFC 6749 has both form-encoded before they are joined.
  const authorization = basicAuthorization(encodeURIComponent(clientId), encodeURIComponent(clientSecret));
  const { status, json } = await requestJson(endpoint, url, {
    method: "POST",
    headers: { authorization, accept: "application/json" },
    body: new URLSearchParams({ grant_type: "client_credentials", ...(scope && { scope }) }),
  });
  if (status === 200 && typeof json.access_token === "string") {
    const life = Number(json.expires_in) * 1000;
    return { token: json.access_token, expiresAt: life > 0 ? Date.now() + life : undefined };
  }
  const said = [json.error, json.error_description].filter((part) => typeof part === "string").join(": ");
  const message = `${endpoint} answers ${status} and gives no token. ${said.slice(0, 300)}`.trim();
  throw status >= 500 || status === 408 || status === 429 ? new Error(message) : new WorkerError(message);
}

async function askProvider(source: Exclude<TokenSource, ClientCredentials>): Promise<OAuthToken> {
  let timer: NodeJS.Timeout | undefined;
  const tooLate = new Promise<never>((_, reject) => {
    timer = setTimeout(reject, PROVIDER_TIMEOUT_MS, new Error("It took too long.")).unref();
  });
  try {
    const given = await Promise.race([source.tokenProvider(), tooLate]);
    return typeof given === "string" ? { token: given } : given;
  } catch (error) {
    throw new Error(`The token provider failed. ${(error as Error)?.message ?? error}`);
  } finally {
    clearTimeout(timer);
  }
}

function expiryOfJwt(token: string): number | undefined {
  try {
    const { exp } = JSON.parse(Buffer.from(token.split(".")[1] ?? "", "base64url").toString());
    return typeof exp === "number" ? exp * 1000 : undefined;
  } catch {
    return undefined;
  }
}

/** Gives the current token, and asks for a new one only when that is getting old. */
function tokensFrom(source: TokenSource): () => Promise<string> {
  let current = { token: "", renewAt: -Infinity, expiresAt: -Infinity };
  let renewal: Promise<void> | undefined;
  async function renew(): Promise<void> {
    const given = await ("tokenUrl" in source ? requestToken(source) : askProvider(source));
    if (typeof given?.token !== "string" || !TOKEN_CHARACTERS.test(given.token)) {
      throw new WorkerError("An OAuth token must be text without spaces or line breaks.");
    }
    const now = Date.now();
    const expiresAt = given.expiresAt ?? expiryOfJwt(given.token) ?? now + UNKNOWN_LIFE_MS;
    current = { token: given.token, expiresAt, renewAt: now + RENEW_AFTER * (expiresAt - now) };
  }
  return async () => {
    if (Date.now() < current.renewAt) return current.token;
    renewal ??= renew().finally(() => {
      renewal = undefined;
    });
    await renewal.catch((error) => {
      if (Date.now() >= current.expiresAt) throw error;
    });
    return current.token;
  };
}

export function oauthSignIn(sasl: OAuthSasl): SignIn {
  const nextToken = tokensFrom(sasl);
  const extensions = Object.entries(sasl.extensions ?? {}).map(([name, value]) => `${name}=${value}`);
  return async (send) => {
    const parts = ["n,,", `auth=Bearer ${await nextToken()}`, ...extensions, "", ""];
    const refusal = await send(Buffer.from(parts.join(SEPARATOR)));
    if (refusal.length > 0)
      throw new WorkerError(`Kafka refused the sign-in with the OAuth token: ${refusal}`);
  };
}
