const WINDOWS_1252 = { "€": 0x80, "“": 0x93, "”": 0x94, œ: 0x9c, Ÿ: 0x9f };

/** Node has no encoder for it, so this inverts the decoder over the two-byte codes. */
const GB18030 = new Map();
const decoder = new TextDecoder("gb18030");
for (let lead = 0xa1; lead < 0xf8; lead++) {
  for (let trail = 0xa1; trail < 0xff; trail++)
    GB18030.set(decoder.decode(Uint8Array.of(lead, trail)), [lead, trail]);
}

const byCharacter = (text, bytesOf) =>
  Buffer.from([...text].flatMap((each) => bytesOf(each) ?? each.charCodeAt(0)));

function utf32(text) {
  const codes = [...text].map((character) => character.codePointAt(0));
  const bytes = Buffer.alloc(codes.length * 4);
  for (const [index, code] of codes.entries()) bytes.writeUInt32LE(code, index * 4);
  return bytes;
}

export const ENCODERS = {
  utf8: (text) => Buffer.from(text),
  utf8Bom: (text) => Buffer.from(`\ufeff${text}`),
  utf16le: (text) => Buffer.from(text, "utf16le"),
  utf16be: (text) => Buffer.from(text, "utf16le").swap16(),
  utf16leBom: (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  utf16beBom: (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  utf32Bom: (text) => utf32(`\ufeff${text}`),
  windows1252: (text) => byCharacter(text, (character) => WINDOWS_1252[character]),
  gb18030: (text) => byCharacter(text, (character) => GB18030.get(character)),
};
