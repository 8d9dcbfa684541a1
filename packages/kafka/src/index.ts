export { type ConnectionOptions, type OAuthToken, WorkerError } from "./client/client.ts";
export { type LogEntry, type RuleSource, type WorkerOptions, WorkerOptionsError } from "./options.ts";
export type { Health } from "./status-server.ts";
export { startWorker, type Worker } from "./worker.ts";
