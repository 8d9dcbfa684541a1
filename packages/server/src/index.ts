export {
  type LogEntry,
  type LogLevel,
  type ServiceOptions,
  ServiceOptionsError,
} from "./options.ts";
export { type Service, startService } from "./service.ts";
export type { WebhookOptions } from "./webhooks/options.ts";
