import type { ColumnMetaData } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";

let crcTable: Int32Array | undefined;

/**
 * Holds a column's page headers to what the index says of the column. hyparquet trusts them, so that one
 * damaged count could take gigabytes or shift a column, and it does not look at their checksums.
 */
export function checkPages(bytes: ArrayBuffer, column: ColumnMetaData): void {
  const reader = { view: new DataView(bytes), offset: 0 };
  const fault = (what: string) => new Error(`the column ${column.path_in_schema.join(".")} has ${what}`);
  const mostBytes = Number(column.total_uncompressed_size);
  let values = 0;
  while (values < Number(column.num_values)) {
    if (reader.offset >= bytes.byteLength) throw fault("fewer values than the index says");
    const header = parquetHeader(reader);
    const { compressed_page_size: packed, uncompressed_page_size: unpacked, crc } = header;
    const count = (header.data_page_header ?? header.data_page_header_v2)?.num_values ?? 0;
    const entries = header.dictionary_page_header?.num_values ?? 0;
    const fits =
      packed >= 0 && reader.offset + packed <= bytes.byteLength && unpacked >= 0 && unpacked <= mostBytes;
    if (!fits || !(count >= 0 && entries >= 0 && entries <= unpacked * 8))
      throw fault("a page of an impossible size");
    if (crc !== undefined && crc32(new Uint8Array(bytes, reader.offset, packed)) !== (crc | 0))
      throw fault("a page whose checksum does not fit");
    reader.offset += packed;
    values += count;
  }
  if (values > Number(column.num_values)) throw fault("more values than the index says");
}

function crc32(bytes: Uint8Array): number {
  crcTable ??= Int32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
    return crc;
  });
  let crc = -1;
  for (let at = 0; at < bytes.length; at++)
    crc = (crcTable[(crc ^ (bytes[at] as number)) & 255] as number) ^ (crc >>> 8);
  return ~crc;
}
