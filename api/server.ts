/** `weir-cep/server`: what `weir serve` runs, for a program that starts it itself. */
export {
  type LogEntry,
  type Service,
  type ServiceOptions,
  startService,
  type WebhookOptions,
} from "@weir/server";
