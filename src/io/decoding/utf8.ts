// Checking UTF-8 without decoding it.

/** The length of the character beyond ASCII that starts at `at`, or 0 if it is malformed (Unicode, table 3-7). */
function sequenceLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  const length = lead < 0xc2 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : lead < 0xf5 ? 4 : 0;
  if (length === 0 || at + length > bytes.length) return 0;
  const least = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const most = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  if (bytes[at + 1] < least || bytes[at + 1] > most) return 0;
  for (let i = 2; i < length; i++) if ((bytes[at + i] & 0xc0) !== 0x80) return 0;
  return length;
}

/** Whether the 32 bytes from `at` on are all ASCII. */
function isAscii(words: DataView, at: number): boolean {
  let bits = 0;
  for (let i = 0; i < 32; i += 8) bits |= words.getInt32(at + i, true) | words.getInt32(at + i + 4, true);
  return (bits & 0x80808080) === 0;
}

/** The narrowest of these that some bytes are. */
export function classify(bytes: Uint8Array): "ascii" | "utf-8" | "other" {
  const { length } = bytes;
  const words = new DataView(bytes.buffer, bytes.byteOffset, length);
  let ascii = true;
  for (let at = 0; at < length;) {
    if (at + 32 <= length && isAscii(words, at)) at += 32;
    else
      for (const end = Math.min(length, at + 32); at < end;) {
        const step = bytes[at] < 0x80 ? 1 : sequenceLength(bytes, at);
        if (step === 0) return "other";
        ascii &&= step === 1;
        at += step;
      }
  }
  return ascii ? "ascii" : "utf-8";
}
