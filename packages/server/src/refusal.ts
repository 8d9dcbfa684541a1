/** A request that is turned down. The HTTP layer sends it as it is. */
export class Refusal extends Error {
  readonly status: number;
  readonly code: string;
  /** Further properties of the answer. */
  readonly details: object;

  constructor(status: number, code: string, message: string, details: object = {}) {
    super(message);
    this.status = status;
    this.code = code;
    this.details = details;
  }
}

export const badRequest = (message: string) => new Refusal(400, "bad-request", message);
export const notFound = (message: string) => new Refusal(404, "not-found", message);
export const tooLarge = (message: string) => new Refusal(413, "too-large", message);
export const unsupportedEncoding = (message: string) => new Refusal(415, "unsupported-encoding", message);
export const overloaded = (message: string) => new Refusal(429, "overloaded", message);
export const unavailable = (message: string) => new Refusal(503, "unavailable", message);
