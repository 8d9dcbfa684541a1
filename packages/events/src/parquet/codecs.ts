import { type Compressors, snappyUncompress } from "hyparquet";

type Decompress = (packed: Uint8Array, length: number) => Uint8Array;

/** By their own files, since the package's index starts WebAssembly, which a strict page forbids. */
const LOADERS: Readonly<Record<string, () => Promise<Decompress>>> = {
  SNAPPY: async () => (packed, length) => {
    const bytes = new Uint8Array(length);
    snappyUncompress(packed, bytes);
    return bytes;
  },
  ZSTD: async () => (await import("../packed/zstd.ts")).unzstd,
  GZIP: async () => {
    const { gunzip } = await import("hyparquet-compressors/src/gzip.js");
    return (packed, length) => gunzip(packed, new Uint8Array(length));
  },
  BROTLI: async () => (await import("hyparquet-compressors/src/brotli.js")).decompressBrotli,
  LZ4: async () => (await import("hyparquet-compressors/src/lz4.js")).decompressLz4,
  LZ4_RAW: async () => (await import("hyparquet-compressors/src/lz4.js")).decompressLz4Raw,
};

/** Loads only the codecs that a file names. */
export async function loadCodecs(names: Iterable<string>): Promise<Compressors> {
  const codecs: Record<string, Decompress> = {};
  for (const name of new Set(names)) {
    const load = LOADERS[name];
    if (load !== undefined) codecs[name] = await load();
  }
  return codecs;
}
