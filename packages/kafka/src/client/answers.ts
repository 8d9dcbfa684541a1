interface Outcome {
  partition: number;
  errorCode: number;
}

type ByTopic<Entry> = { topic: string; partitions: Entry[] }[];

/** The requests that kafkajs encodes, by its names for them, with the parts of each answer that are read. */
export interface Answers {
  GroupCoordinator: { coordinator: { host: string; port: number } };
  ListOffsets: { responses: ByTopic<{ offset: string }> };
  OffsetFetch: { responses: ByTopic<{ offset: string }> };

  JoinGroup: {
    errorCode: number;
    generationId: number;
    leaderId: string;
    memberId: string;
    members: { memberId: string; memberMetadata: Buffer }[];
  };
  SyncGroup: { errorCode: number; memberAssignment: Buffer };
  Heartbeat: { errorCode: number };
  LeaveGroup: unknown;

  InitProducerId: { producerId: string; producerEpoch: number };
  AddPartitionsToTxn: { errors: { topic: string; partitionErrors: Outcome[] }[] };
  Produce: { topics: { topicName: string; partitions: (Outcome & { baseOffset: string })[] }[] };
  AddOffsetsToTxn: unknown;
  TxnOffsetCommit: unknown;
  EndTxn: unknown;

  DescribeConfigs: { resources: { configEntries: { configValue: string }[] }[] };
  CreateTopics: unknown;
  DeleteRecords: { topics: ByTopic<Outcome> };
}
