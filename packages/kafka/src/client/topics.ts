import type { Broker } from "kafkajs";
import { type Topics, WorkerError } from "./client.ts";
import { rootFault } from "./faults.ts";
import type { Link } from "./link.ts";

const TOPIC_RESOURCE = 2;
const REQUEST_TIMEOUT_MS = 20_000;

interface AdminRequests {
  describeConfigs(request: object): Promise<{ resources: { configEntries: { configValue: string }[] }[] }>;
  createTopics(request: object): Promise<unknown>;
  deleteRecords(request: object): Promise<unknown>;
}

export function topicsOver(link: Link): Topics {
  /** Gives undefined for the one fault that is an answer too. */
  function ask<Answer>(topic: string, answerFault: string, request: (broker: never) => Promise<Answer>) {
    return link.ask(`the topic "${topic}"`, async (connections) => {
      const broker = await connections.anyBroker();
      return request(broker as never).catch((error) => {
        if (rootFault(error).type !== answerFault) throw error;
        return undefined;
      });
    });
  }

  return {
    partitionCount: (topic) =>
      ask(topic, "UNKNOWN_TOPIC_OR_PARTITION", async (broker: Broker) => {
        const { topicMetadata } = await broker.metadata([topic]);
        return topicMetadata[0]?.partitionMetadata.length;
      }),

    setting: (topic, name) =>
      ask(topic, "TOPIC_AUTHORIZATION_FAILED", async (broker: AdminRequests) => {
        const resources = [{ type: TOPIC_RESOURCE, name: topic, configNames: [name] }];
        return (await broker.describeConfigs({ resources })).resources[0]?.configEntries[0]?.configValue;
      }),

    async create({ topic, partitions, replicationFactor = -1, settings }) {
      const configEntries = Object.entries(settings).map(([name, value]) => ({ name, value }));
      const request = {
        topics: [{ topic, numPartitions: partitions, replicationFactor, configEntries }],
        timeout: REQUEST_TIMEOUT_MS,
      };
      await ask(topic, "TOPIC_ALREADY_EXISTS", (broker: AdminRequests) => broker.createTopics(request)).catch(
        (error: Error) => {
          throw new WorkerError(`The topic "${topic}" could not be created. ${error.message}`);
        },
      );
    },

    async deleteBefore(place, offset) {
      const partitions = [{ partition: place.partition, offset: String(offset) }];
      await link.ask(`the topic "${place.topic}"`, async (connections) => {
        const leader = (await connections.leader(place)) as unknown as AdminRequests;
        await leader.deleteRecords({ topics: [{ topic: place.topic, partitions }] }).catch((error) => {
          throw error.partitions?.[0]?.error ?? error;
        });
      });
    },
  };
}
