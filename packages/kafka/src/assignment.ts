export interface Claim {
  member: string;
  held: readonly number[];
}

/** Spreads partitions evenly and moves as few as it can, since each one that moves reloads its state. */
export function assignPartitions(claims: readonly Claim[], count: number): Map<string, number[]> {
  const free = new Set(Array.from({ length: count }, (_, partition) => partition));
  // Those who hold most get the shares that are one larger.
  const ranked = claims.toSorted((a, b) => b.held.length - a.held.length || (a.member < b.member ? -1 : 1));
  const shares = ranked.map(({ member, held }, rank) => {
    const size = Math.floor(count / ranked.length) + (rank < count % ranked.length ? 1 : 0);
    const partitions: number[] = [];
    for (const partition of held)
      if (partitions.length < size && free.delete(partition)) partitions.push(partition);
    return { member, size, partitions };
  });
  const rest = [...free];
  return new Map(
    shares.map(({ member, size, partitions }) => [
      member,
      partitions.concat(rest.splice(0, size - partitions.length)),
    ]),
  );
}
