import { concatenate } from "../../points/pick.js";
import { damaged } from "./reader.js";

/** Takes records of known lengths off a stream. */
export class ByteReader {
  private readonly stream: AsyncGenerator<Uint8Array>;
  private readonly what: string;
  private held: Uint8Array = new Uint8Array();

  /** `what` names the file if it ends too early. */
  constructor(stream: AsyncGenerator<Uint8Array>, what: string) {
    this.stream = stream;
    this.what = what;
  }

  async take(count: number): Promise<Uint8Array> {
    if (this.held.length < count) {
      const parts = [this.held];
      for (let size = this.held.length; size < count;) {
        const next = await this.stream.next();
        if (next.done) throw damaged(this.what);
        parts.push(next.value);
        size += next.value.length;
      }
      this.held = concatenate<Uint8Array>(Uint8Array, parts);
    }
    const bytes = this.held.subarray(0, count);
    this.held = this.held.subarray(count);
    return bytes;
  }

  /** Reads to the end, where a compressed file has its checksum. */
  async drain(): Promise<void> {
    while (!(await this.stream.next()).done);
  }
}
