// A record's key or value as JSON. Serializers that use a schema registry put a frame before it: a zero, which
// no JSON begins with, and the schema's id in four bytes.
import { isUtf8 } from "node:buffer";
import { ShapedParser } from "@weir/events";
import type { DeadLetter } from "../matching/processor.ts";
import { Pending, type SchemaRegistry } from "./schema-registry.ts";

export type Rejection = Pick<DeadLetter, "reason" | "message">;

export interface Payload {
  json: unknown;
  text: string;
}

export type PayloadReader = (bytes: Buffer, writtenAt: number) => Payload | Rejection | Pending;

const FRAME_BYTES = 5;
const BYTE_ORDER_MARK = 0xfeff;

export const isFramed = (bytes: Buffer): boolean => bytes[0] === 0 && bytes.length >= FRAME_BYTES;

export function createPayloadReader(mostDepth: number, registry: SchemaRegistry | undefined): PayloadReader {
  const parser = new ShapedParser();

  function parse(text: string): Payload | Rejection {
    try {
      return { json: parser.parse(text, mostDepth), text };
    } catch (error) {
      return {
        reason: error instanceof RangeError ? "too-large" : "not-json",
        message: (error as Error).message,
      };
    }
  }

  function readJson(bytes: Buffer): Payload | Rejection {
    const text = bytes.toString();
    if (text.includes("\ufffd") && !isUtf8(bytes))
      return { reason: "not-json", message: "The record is not UTF-8." };
    return parse(text.charCodeAt(0) === BYTE_ORDER_MARK ? text.slice(1) : text);
  }

  return (bytes, writtenAt) => {
    if (!isFramed(bytes)) return readJson(bytes);
    const id = bytes.readUInt32BE(1);
    const body = bytes.subarray(FRAME_BYTES);
    const schema = registry?.lookUp(id, writtenAt);
    if (schema instanceof Pending) return schema;
    if (schema?.format === "unusable") return { reason: "unknown-schema", message: schema.message };
    if (schema?.format === "avro") {
      try {
        return parse(JSON.stringify(schema.decode(body)));
      } catch (error) {
        const message = `The record is not Avro of the schema ${id}: ${(error as Error).message}`;
        return { reason: "not-avro", message };
      }
    }
    const read = readJson(body);
    if (
      schema?.format === "json" ||
      ("json" in read ? typeof read.json === "object" : read.reason === "too-large")
    )
      return read;
    if (schema) return { reason: "unknown-schema", message: schema.message };
    const message = `The record names the schema ${id} and is not JSON. To read Avro, give --schema-registry URL.`;
    return { reason: "not-json", message };
  };
}
