import type { Result } from "@weir/engine";

export interface WebhookOptions {
  url: string;
  /** Signs each request. */
  secret: string;
  /** Signs each request too, while the receiver changes over from it to `secret`. */
  previousSecret?: string;
  /** Progress is kept under this name, and logs show it. By default it is made from the URL. */
  name?: string;
  /** Only results of these rules, and of these types. */
  rules?: readonly string[];
  types?: readonly Result["type"][];
  /** Results in one request. Default 100. */
  batchSize?: number;
  headers?: Readonly<Record<string, string>>;
  /** The JSON to send for each result, one a request. Its texts may hold placeholders such as `{{key}}`. */
  template?: object;
  /** The markup that the receiver reads in texts, which is escaped in what a placeholder puts there. */
  escape?: "slack" | "html" | "none";
}
