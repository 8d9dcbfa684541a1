import { isObject } from "@weir/rule-schema";

const TIMEOUT_MS = 10_000;

export const basicAuthorization = (user: string, password: string): string =>
  `Basic ${Buffer.from(`${user}:${password}`).toString("base64")}`;

/**
 * `json` is empty unless the answer is a JSON object. Redirects are not followed, so that credentials go only
 * where the user sent them. `server` begins the message of a failure.
 */
export async function requestJson(
  server: string,
  url: URL,
  request: RequestInit,
): Promise<{ status: number; json: Record<string, unknown> }> {
  const over = new AbortController();
  const abort = () => over.abort(new Error("it took too long"));
  const timer = setTimeout(abort, TIMEOUT_MS).unref();
  request.signal?.addEventListener("abort", abort);
  let status: number;
  let text: string;
  try {
    const response = await fetch(url, { ...request, redirect: "manual", signal: over.signal });
    [status, text] = [response.status, await response.text()];
  } catch (error) {
    const { message, code } = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
    throw new Error(`${server} cannot be reached: ${message || code}.`);
  } finally {
    clearTimeout(timer);
    request.signal?.removeEventListener("abort", abort);
  }
  try {
    const json: unknown = JSON.parse(text);
    return { status, json: isObject(json) ? json : {} };
  } catch {
    return { status, json: {} };
  }
}
