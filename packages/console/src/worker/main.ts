import { type JobName, jobs } from "./jobs.ts";

self.onmessage = async ({ data: { name, input } }: MessageEvent<{ name: JobName; input: never }>) => {
  try {
    self.postMessage({ output: await jobs[name](input) });
  } catch (error) {
    self.postMessage({ error: error instanceof Error ? error.message : String(error) });
  }
};
