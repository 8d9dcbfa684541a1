import { WorkerError } from "../client/client.ts";
import type { Output } from "../matching/processor.ts";
import { BUNDLE_VERSION, type RepartitionProcessor } from "../matching/repartition-processor.ts";
import type { Settings } from "../options.ts";
import type { Feed } from "./feed.ts";
import { Wishing } from "./idle-news.ts";

export function repartitionFeed(
  processor: RepartitionProcessor,
  output: Output,
  { idleTimeout }: Settings,
): Feed {
  const wishing = new Wishing();
  return {
    mustWait: () => false,

    take(record) {
      const bundle = String(record.value);
      const version = Number(/^s (\d+) \d.*\n/.exec(bundle)?.[1]);
      if (version > BUNDLE_VERSION)
        throw new WorkerError("A newer Weir is in this group. Upgrade this worker.");
      if (version > 0) processor.receive(bundle);
      else
        output.deadLetter({
          ...record,
          reason: "not-json",
          message: "Only workers may write to this topic.",
        });
      return undefined;
    },

    finish(_, askedAt) {
      if (idleTimeout === Infinity) return;
      const time = wishing.due(processor.awaited, processor.traffic, askedAt);
      if (time !== undefined) output.broadcast(`d ${time}`);
    },
  };
}
