export {
  type Health,
  type LogEntry,
  type OAuthToken,
  type RuleSource,
  startWorker,
  type Worker,
  WorkerError,
  type WorkerOptions,
  WorkerOptionsError,
} from "@weir/kafka";
