// Columns whose length is not known until the file ends.

const FIRST_CAPACITY = 256;
/** Room that is never written to is never resident, so long steps cost less memory than short ones and their copies. */
const LONG_STEPS_UNTIL = 2 ** 24;

export class Growing<Values extends Int32Array | Float64Array> {
  private length = 0;
  private room: Values;
  private readonly Type: new (length: number) => Values;

  constructor(Type: new (length: number) => Values) {
    this.Type = Type;
    this.room = new Type(FIRST_CAPACITY);
  }

  /** The values so far. It is a view, which `clear` gives up for reuse. */
  get values(): Values {
    return this.room.subarray(0, this.length) as Values;
  }

  push(value: number): void {
    if (this.length === this.room.length) this.grow();
    this.room[this.length++] = value;
  }

  /** Adds `count` values, and returns them to be filled in. */
  extend(count: number): Values {
    while (this.length + count > this.room.length) this.grow();
    return this.room.subarray(this.length, (this.length += count)) as Values;
  }

  clear(): void {
    this.length = 0;
  }

  private grow(): void {
    const { values, room } = this;
    this.room = new this.Type(room.length * (room.length < LONG_STEPS_UNTIL ? 16 : 2));
    this.room.set(values);
  }
}

/** The line of each point. Only the points that do not follow on from the line before take room. */
export class Lines {
  count = 0;
  private next = NaN;
  private readonly firstPoints = new Growing(Float64Array);
  private readonly firstLines = new Growing(Float64Array);

  push(line: number): void {
    if (line !== this.next) {
      this.firstPoints.push(this.count);
      this.firstLines.push(line);
    }
    this.next = line + 1;
    this.count++;
  }

  /** Adds lines that each come after the one before. */
  pushRising(lines: Float64Array): void {
    const more = lines.length - 1;
    if (lines[more] - lines[0] === more) {
      this.push(lines[0]);
      this.next += more;
      this.count += more;
    } else for (let i = 0; i < lines.length; i++) this.push(lines[i]);
  }

  at(point: number): number {
    const points = this.firstPoints.values;
    const run = points.findLastIndex((first) => first <= point);
    return this.firstLines.values[run] + point - points[run];
  }

  toArray(): Float64Array {
    const [points, lines] = [this.firstPoints.values, this.firstLines.values];
    const all = new Float64Array(this.count);
    for (let point = 0, run = 0; point < all.length; point++) {
      if (run + 1 < points.length && points[run + 1] === point) run++;
      all[point] = lines[run] + point - points[run];
    }
    return all;
  }
}
