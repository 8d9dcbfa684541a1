/** The yardstick for the worker: a consumer of the same client that only parses each record. */
import kafkajs from "kafkajs";

export async function consume(address, topic, groupId, count) {
  const kafka = new kafkajs.Kafka({ brokers: [address], logLevel: kafkajs.logLevel.NOTHING });
  const consumer = kafka.consumer({ groupId, maxWaitTimeInMs: 200 });
  await consumer.connect();
  await consumer.subscribe({ topic, fromBeginning: true });
  let began;
  let parsed = 0;
  consumer.on(consumer.events.GROUP_JOIN, () => {
    began ??= performance.now();
  });
  const ended = await new Promise((resolve) => {
    consumer.run({
      async eachBatch({ batch }) {
        for (const { value } of batch.messages) if (JSON.parse(value.toString())) parsed++;
        if (parsed >= count) resolve(performance.now());
      },
    });
  });
  await consumer.disconnect();
  return (count / (ended - began)) * 1000;
}
