import type { Claim, TopicPartition } from "./client/client.ts";
import { type Layout, placesOfLane } from "./layout.ts";

/** Spreads lanes evenly and moves as few as it can, since each one that moves reloads its state. */
export function assignLanes(claims: readonly Omit<Claim, "topics">[], count: number): Map<string, number[]> {
  const free = new Set(Array.from({ length: count }, (_, lane) => lane));
  // Those who hold most get the shares that are one larger.
  const ranked = claims.toSorted((a, b) => b.held.length - a.held.length || (a.member < b.member ? -1 : 1));
  const shares = ranked.map(({ member, held }, rank) => {
    const size = Math.floor(count / ranked.length) + (rank < count % ranked.length ? 1 : 0);
    const lanes: number[] = [];
    for (const lane of held) if (lanes.length < size && free.delete(lane)) lanes.push(lane);
    return { member, size, lanes };
  });
  const rest = [...free];
  return new Map(
    shares.map(({ member, size, lanes }) => [member, lanes.concat(rest.splice(0, size - lanes.length))]),
  );
}

/**
 * A topic is read only once every member names it. While a topic is being added or removed, the workers that
 * name it then wait for it, and none matches on a part of it.
 */
export function assignPartitions(claims: readonly Claim[], layout: Layout): Map<string, TopicPartition[]> {
  const isRead = ({ topic }: TopicPartition) =>
    topic === layout.repartitionTopic || claims.every(({ topics }) => topics.includes(topic));
  const placesOf = (lanes: number[]) => lanes.flatMap((lane) => placesOfLane(layout, lane)).filter(isRead);
  return new Map([...assignLanes(claims, layout.lanes)].map(([member, lanes]) => [member, placesOf(lanes)]));
}
