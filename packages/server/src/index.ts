export {
  type LogEntry,
  type LogLevel,
  type ServiceOptions,
  ServiceOptionsError,
  type WebhookOptions,
} from "./options.ts";
export { type Service, startService } from "./service.ts";
