// Lines of any length and number, as gzip cut into chunks that each fit a Kafka record. The chunks of
// several calls can be read as one series, since gzip members may follow one another.
import { Readable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { promisify } from "node:util";
import { createGunzip, gzip } from "node:zlib";

const compress = promisify(gzip);
const MEMBER_CHARACTERS = 2 ** 21;
const ZLIB_BUFFER_BYTES = 2 ** 18;

export interface Packed {
  chunks: Buffer[];
  /** In characters, before compression. */
  size: number;
}

/** Lets other work run between members, and compresses one on another thread while it gathers the next. */
export async function packLines(lines: Iterable<string>, chunkBytes: number): Promise<Packed> {
  const members: Promise<Buffer>[] = [];
  let group: string[] = [];
  let size = 0;
  let packedSize = 0;
  const packGroup = () => {
    members.push(compress(`${group.join("\n")}\n`, { level: 1, chunkSize: ZLIB_BUFFER_BYTES }));
    group = [];
    packedSize = size;
  };
  for (const line of lines) {
    group.push(line);
    size += line.length;
    if (size - packedSize < MEMBER_CHARACTERS) continue;
    packGroup();
    await Promise.all([members.at(-2), nextTurn()]);
  }
  if (group.length > 0) packGroup();

  const bytes = Buffer.concat(await Promise.all(members));
  const chunks = Array.from({ length: Math.ceil(bytes.length / chunkBytes) }, (_, index) =>
    bytes.subarray(index * chunkBytes, (index + 1) * chunkBytes),
  );
  return { chunks, size };
}

/** Yields the lines some at a time. */
export async function* unpackLines(chunks: readonly Buffer[]): AsyncGenerator<string[]> {
  if (chunks.length === 0) return;
  const texts = Readable.from(chunks).pipe(createGunzip({ chunkSize: ZLIB_BUFFER_BYTES }));
  let unfinished = "";
  for await (const text of texts.setEncoding("utf8")) {
    const lines = (text as string).split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() as string;
    yield lines;
  }
}
