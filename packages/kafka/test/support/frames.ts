/** As a serializer that uses a schema registry writes it. */
export function framed(id, body) {
  const frame = Buffer.alloc(5);
  frame.writeUInt32BE(id, 1);
  return Buffer.concat([frame, Buffer.from(body)]);
}
