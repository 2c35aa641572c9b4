// Cutting a stream of UTF-8 at the ends of lines.
import { TEXT_BYTES } from "../../kernel/table-capacities.js";
import { concatenate } from "../../points/pick.js";

export interface Block {
  readonly bytes: Uint8Array;
  /** Whether it is whole lines, and few enough for the scanner. Otherwise it is part of a very long line, or the last. */
  readonly whole: boolean;
}

const [LINE_FEED, RETURN] = [0x0a, 0x0d];
const LONG_LINE = 65536;

/** Where the last whole line ends. A return at the very end may be the first half of a line end. */
function lastLineEnd(bytes: Uint8Array): number {
  for (let end = bytes.length; end > 0; end--)
    if (bytes[end - 1] === LINE_FEED || (bytes[end - 1] === RETURN && end < bytes.length)) return end;
  return 0;
}

/** Where the line that holds the byte at `from` ends, or `end` if that comes first. */
export function nextLine(bytes: Uint8Array, from: number, end: number): number {
  for (let at = from; at < end; at++) {
    if (bytes[at] === LINE_FEED) return at + 1;
    if (bytes[at] === RETURN) return at + 1 < end && bytes[at + 1] === LINE_FEED ? at + 2 : at + 1;
  }
  return end;
}

/** The chunks must hold whole characters. A block is reused for the next. */
export async function* lineBlocks(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Block> {
  let room: Uint8Array = new Uint8Array();
  let held = 0;
  for await (const chunk of chunks) {
    const size = held + chunk.length;
    if (size > room.length)
      room = concatenate<Uint8Array>(Uint8Array, [
        room.subarray(0, held),
        new Uint8Array(size + chunk.length),
      ]);
    room.set(chunk, held);
    const lines = lastLineEnd(room.subarray(0, size));
    const end = lines === 0 && size > LONG_LINE && room[size - 1] !== RETURN ? size : lines;
    if (end > 0) yield { bytes: room.subarray(0, end), whole: lines > 0 && end <= TEXT_BYTES };
    room.copyWithin(0, end, size);
    held = size - end;
  }
  if (held > 0) yield { bytes: room.subarray(0, held), whole: false };
}
