import { type Topics, WorkerError } from "./client.ts";
import type { Cluster } from "./cluster.ts";
import { faultIn } from "./faults.ts";
import { faultOfCode, rootFault } from "./kafkajs.ts";
import type { Link } from "./link.ts";

const TOPIC_RESOURCE = 2;
const REQUEST_TIMEOUT_MS = 20_000;

export function topicsOver(link: Link): Topics {
  /** Gives undefined for the one fault that is an answer too. */
  function ask<Answer>(topic: string, answerFault: string, request: (cluster: Cluster) => Promise<Answer>) {
    return link.ask(`the topic "${topic}"`, (cluster) =>
      request(cluster).catch((error) => {
        if (rootFault(error).type !== answerFault) throw error;
        return undefined;
      }),
    );
  }

  return {
    partitionCount: (topic) =>
      ask(
        topic,
        "UNKNOWN_TOPIC_OR_PARTITION",
        async (cluster) => (await cluster.describe(topic)).leaders.size,
      ),

    setting: (topic, name) =>
      ask(topic, "TOPIC_AUTHORIZATION_FAILED", async (cluster) => {
        const resources = [{ type: TOPIC_RESOURCE, name: topic, configNames: [name] }];
        const answer = await (await cluster.anyBroker()).ask("DescribeConfigs", { resources });
        return answer.resources[0]?.configEntries[0]?.configValue;
      }),

    async create({ topic, partitions, replicationFactor = -1, settings }) {
      const configEntries = Object.entries(settings).map(([name, value]) => ({ name, value }));
      const request = {
        topics: [{ topic, numPartitions: partitions, replicationFactor, configEntries }],
        validateOnly: false,
        timeout: REQUEST_TIMEOUT_MS,
      };
      await ask(topic, "TOPIC_ALREADY_EXISTS", async (cluster) =>
        (await cluster.controller()).ask("CreateTopics", request),
      ).catch((error: Error) => {
        throw new WorkerError(`The topic "${topic}" could not be created. ${error.message}`);
      });
    },

    async deleteBefore(place, offset) {
      const partitions = [{ partition: place.partition, offset: String(offset) }];
      const request = { topics: [{ topic: place.topic, partitions }], timeout: REQUEST_TIMEOUT_MS };
      await link.ask(`the topic "${place.topic}"`, async (cluster) => {
        const { topics } = await (await cluster.leader(place)).broker.askUnchecked("DeleteRecords", request);
        const errorCode = topics[0]?.partitions[0]?.errorCode;
        if (errorCode) throw faultIn(place, faultOfCode(errorCode));
      });
    },
  };
}
