import { useMemo } from "react";
import { type Loaded, useAsync } from "../ui/use-async.ts";
import type { JobInput, JobName, JobOutput } from "../worker/jobs.ts";

/** How long a job that nobody wants any more may go on. Ending it costs the worker the sample that it has read. */
const GRACE_MS = 1500;

/** A worker that does one job at a time, and is replaced when a job runs away. */
class JobQueue {
  #worker: Worker | undefined;
  #last: Promise<unknown> = Promise.resolve();

  add(job: object, signal?: AbortSignal): Promise<unknown> {
    const done = this.#last.then(() => this.#run(job, signal));
    this.#last = done.catch(() => {});
    return done;
  }

  async #run(job: object, signal?: AbortSignal): Promise<unknown> {
    signal?.throwIfAborted();
    this.#worker ??= new Worker(new URL("../worker/main.ts", import.meta.url), { type: "module" });
    const worker = this.#worker;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const finished = new AbortController();
    try {
      return await new Promise((resolve, reject) => {
        const replace = () => {
          worker.terminate();
          this.#worker = undefined;
          reject(new Error("The engine stopped in this browser. Try a smaller sample, or reload the page."));
        };
        const giveUp = () => {
          timer = setTimeout(replace, GRACE_MS);
        };
        signal?.addEventListener("abort", giveUp, { signal: finished.signal });
        worker.onerror = replace;
        worker.onmessage = ({ data }) =>
          "error" in data ? reject(new Error(data.error)) : resolve(data.output);
        worker.postMessage(job);
      });
    } finally {
      clearTimeout(timer);
      finished.abort();
    }
  }
}

// Explaining a whole sample is slow, and must not keep a click on the timeline waiting.
const [quick, slow] = [new JobQueue(), new JobQueue()];

export function runJob<Name extends JobName>(name: Name, input: JobInput<Name>, signal?: AbortSignal) {
  return (name === "explain" ? slow : quick).add({ name, input }, signal) as Promise<JobOutput<Name>>;
}

/** Runs the job whenever `input`, which must be memoized, changes. */
export function useJob<Name extends JobName>(
  name: Name,
  input: JobInput<Name> | undefined,
): Loaded<JobOutput<Name>> {
  return useAsync(
    useMemo(() => input && ((signal: AbortSignal) => runJob(name, input, signal)), [name, input]),
  );
}
