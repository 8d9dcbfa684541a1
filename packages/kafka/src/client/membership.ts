// Keeps a place in a consumer group, by Kafka's classic group protocol. Nothing is fetched through it.
import { setTimeout as sleep } from "node:timers/promises";
import { backOff } from "../back-off.ts";
import {
  type Claim,
  type Lifetime,
  type MembershipOptions,
  RefusedError,
  type TopicPartition,
} from "./client.ts";
import { faultOfCode } from "./kafkajs.ts";
import { type Entrance, Link } from "./link.ts";
import { WireReader, WireWriter } from "./wire.ts";

const ASSIGNER = "weir-sticky";
const LONGEST_HEARTBEAT_GAP_MS = 500;
const CALLS_FOR_JOINING = ["REBALANCE_IN_PROGRESS", "ILLEGAL_GENERATION", "MEMBER_ID_REQUIRED"];

// Claims and assignments have the layout of version 0 of the consumer protocol, so Kafka's tools can show them.

function encodeClaim({ topics, held }: Omit<Claim, "member">): Buffer {
  const writer = new WireWriter(false).int16(0).length(topics.length);
  for (const topic of topics) writer.text(topic);
  const userData = Buffer.from(JSON.stringify(held));
  return writer.length(userData.length).raw(userData).finish();
}

function decodeClaim(member: string, bytes: Buffer): Claim {
  const reader = new WireReader(bytes.subarray(2));
  const topics = reader.structures(() => reader.text());
  return { member, topics, held: JSON.parse(String(reader.bytes(reader.length()))) };
}

function encodeAssignment(places: readonly TopicPartition[]): Buffer {
  const topics = new Set(places.map(({ topic }) => topic));
  const writer = new WireWriter(false).int16(0).length(topics.size);
  for (const topic of topics) {
    const ofTopic = places.filter((place) => place.topic === topic);
    writer.text(topic).length(ofTopic.length);
    for (const { partition } of ofTopic) writer.int32(partition);
  }
  return writer.length(0).finish();
}

function decodeAssignment(bytes: Buffer): TopicPartition[] {
  if (bytes.length === 0) return [];
  const reader = new WireReader(bytes.subarray(2));
  const byTopic = reader.structures(() => {
    const topic = reader.text();
    return reader.structures(() => ({ topic, partition: reader.int32() }));
  });
  return byTopic.flat();
}

class Membership {
  readonly #options: MembershipOptions;
  readonly #link: Link;
  #generationId = -1;
  memberId = "";

  constructor(options: MembershipOptions, link: Link) {
    this.#options = options;
    this.#link = link;
  }

  /** Undefined if the group has moved on, and must be joined again. */
  async join(): Promise<TopicPartition[] | undefined> {
    const { sessionTimeout, claim, assign } = this.#options;
    const joined = await this.#ask("JoinGroup", {
      sessionTimeout,
      rebalanceTimeout: sessionTimeout,
      protocolType: "consumer",
      groupProtocols: [{ name: ASSIGNER, metadata: encodeClaim(claim()) }],
    });
    if (!joined.isAccepted) return undefined;
    this.#generationId = joined.generationId;
    const claims = joined.members.map(({ memberId, memberMetadata }) =>
      decodeClaim(memberId, memberMetadata),
    );
    const shares = joined.leaderId === joined.memberId ? [...assign(claims)] : [];
    const groupAssignment = shares.map(([memberId, places]) => {
      return { memberId, memberAssignment: encodeAssignment(places) };
    });
    const synced = await this.#ask("SyncGroup", { generationId: this.#generationId, groupAssignment });
    return synced.isAccepted ? decodeAssignment(synced.memberAssignment) : undefined;
  }

  /** Whether the last assignment still holds. */
  async heartbeat(): Promise<boolean> {
    return (await this.#ask("Heartbeat", { groupGenerationId: this.#generationId })).isAccepted;
  }

  #ask<Api extends "JoinGroup" | "SyncGroup" | "Heartbeat">(api: Api, request: object) {
    const { group: groupId } = this.#options;
    return this.#link.ask(`the group "${groupId}"`, async (cluster) => {
      const coordinator = await cluster.coordinator("group", groupId);
      const answer = await coordinator.askUnchecked(api, { ...request, groupId, memberId: this.memberId });
      if ("memberId" in answer && answer.memberId) this.memberId = answer.memberId;
      const fault = answer.errorCode === 0 ? undefined : faultOfCode(answer.errorCode);
      if (fault?.type === "UNKNOWN_MEMBER_ID") this.memberId = "";
      else if (fault && !CALLS_FOR_JOINING.includes(fault.type as string)) throw fault;
      return { ...answer, isAccepted: !fault };
    });
  }
}

export async function beMember(
  entrance: Entrance,
  options: MembershipOptions,
  leave: AbortSignal,
  lifetime: Lifetime,
): Promise<void> {
  const signal = AbortSignal.any([leave, lifetime.signal]);
  const membership = new Membership(options, new Link(entrance, { ...lifetime, signal }));
  const gap = Math.min(options.sessionTimeout / 4, LONGEST_HEARTBEAT_GAP_MS);
  let heardAt = performance.now();
  for (let refusals = 0; !signal.aborted; ) {
    try {
      const places = await membership.join();
      if (!places) continue;
      options.onAssignment(places);
      while (await membership.heartbeat()) {
        [refusals, heardAt] = [0, performance.now()];
        options.onHeartbeat();
        await sleep(gap, undefined, { signal });
      }
    } catch (error) {
      if (signal.aborted) break;
      if (!(error instanceof RefusedError)) throw error;
      lifetime.onRetry(error, performance.now() - heardAt);
      await sleep(backOff(refusals++), undefined, { signal }).catch(() => {});
    }
  }
  const { group: groupId } = options;
  const { memberId } = membership;
  if (!memberId) return;
  await new Link(entrance, lifetime).ask(`the group "${groupId}"`, async (cluster) =>
    (await cluster.coordinator("group", groupId)).askUnchecked("LeaveGroup", { groupId, memberId }),
  );
}
