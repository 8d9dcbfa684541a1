/** An address is eight 16-bit groups. IPv4 takes its mapped form, so `::ffff:10.0.0.1` lies in `10.0.0.0/8`. */

export interface AddressRange {
  groups: number[];
  bits: number;
}

const OCTET = "(25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
const IPV4 = new RegExp(`^${OCTET}\\.${OCTET}\\.${OCTET}\\.${OCTET}$`);
const LONGEST_ADDRESS = 64;
const CACHED_RANGES = 10_000;
const ranges = new Map<string, AddressRange | null>();

function parseIpv4(text: string): number[] | undefined {
  const octets = IPV4.exec(text);
  if (octets === null) return undefined;
  return [
    0,
    0,
    0,
    0,
    0,
    0xffff,
    Number(octets[1]) * 256 + Number(octets[2]),
    Number(octets[3]) * 256 + Number(octets[4]),
  ];
}

function parseGroups(text: string, endsAddress: boolean): number[] {
  if (text === "") return [];
  return text.split(":").flatMap((group, index, all) => {
    if (/^[\da-f]{1,4}$/i.test(group)) return [Number.parseInt(group, 16)];
    return (endsAddress && index === all.length - 1 && parseIpv4(group)?.slice(6)) || [Number.NaN];
  });
}

export function parseAddress(text: string): number[] | undefined {
  if (text.length > LONGEST_ADDRESS) return undefined;
  if (!text.includes(":")) return parseIpv4(text);
  const [head = "", tail, extra] = text.replace(/%.+$/, "").split("::");
  const before = parseGroups(head, tail === undefined);
  const after = parseGroups(tail ?? "", true);
  const zeros = 8 - before.length - after.length;
  if (extra !== undefined || (tail === undefined ? zeros !== 0 : zeros < 1)) return undefined;
  const groups = [...before, ...new Array<number>(zeros).fill(0), ...after];
  return groups.some(Number.isNaN) ? undefined : groups;
}

function parseRange(text: string): AddressRange | null {
  const [, address = "", prefix] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  const groups = parseAddress(address);
  const bits = prefix === undefined ? 128 : Number(prefix) + (address.includes(":") ? 0 : 96);
  return groups === undefined || bits > 128 ? null : { groups, bits };
}

export function rangeOf(text: unknown): AddressRange | null {
  if (typeof text !== "string" || text.length > LONGEST_ADDRESS) return null;
  let range = ranges.get(text);
  if (range === undefined) {
    if (ranges.size >= CACHED_RANGES) ranges.clear();
    range = parseRange(text);
    ranges.set(text, range);
  }
  return range;
}

function covers(range: AddressRange | null, address: number[]): boolean {
  if (range === null) return false;
  for (let group = 0, bits = range.bits; bits > 0; group++, bits -= 16) {
    const difference = (range.groups[group] as number) ^ (address[group] as number);
    if (difference >> Math.max(0, 16 - bits) !== 0) return false;
  }
  return true;
}

export function isCidr(text: unknown): boolean {
  return rangeOf(text) !== null;
}

/** `range` is one range or a list of them. */
export function inCidr(ip: unknown, range: unknown): boolean {
  const address = typeof ip === "string" ? parseAddress(ip) : undefined;
  if (address === undefined) return false;
  return Array.isArray(range)
    ? range.some((each) => covers(rangeOf(each), address))
    : covers(rangeOf(range), address);
}
