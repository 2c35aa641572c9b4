import type { Embedder } from "../embedding/embedder.js";
import type { Embedding } from "../embedding/embedding.js";
import { unlessRefused } from "../errors.js";
import type { PointReader } from "../points/reader.js";
import type { Distribute, Step } from "./crew.js";
import type { EmbedOutput, EmbedTask } from "./protocol.js";
import { embeddingLayout, unpackRows, weightedLayout } from "./rows.js";

/** A run of a pattern's points. */
export interface Slice {
  readonly reader: PointReader;
  readonly first: number;
  readonly count: number;
}

export const POINTS_A_TASK = 2 ** 18;
const SLICES_A_TASK = 256;

export function whole(reader: PointReader): Slice {
  return { reader, first: 0, count: reader.count };
}

/** A pattern's columns, if workers can read them where they are. */
function sharedColumns({ columns }: PointReader): Float64Array[] | undefined {
  const isShared = ({ buffer }: Float64Array) =>
    typeof SharedArrayBuffer === "function" && buffer instanceof SharedArrayBuffer;
  return columns?.every(isShared) ? columns : undefined;
}

/** Copies slices into one array. One that cannot be read is sent empty, and so comes back refused. */
function pack(slices: readonly Slice[]): EmbedTask {
  const listsOf = ({ amounts }: PointReader) =>
    [amounts?.multiplicity, amounts?.weights].filter((list) => list !== undefined);
  const axesToCopy = (reader: PointReader) => (sharedColumns(reader) ? 0 : reader.axes);
  const values = new Float64Array(
    slices.reduce((sum, { reader, count }) => sum + count * (axesToCopy(reader) + listsOf(reader).length), 0),
  );
  let end = 0;
  const patterns = slices.map(({ reader, first, count }) => {
    const copied = unlessRefused(() => {
      let at = end;
      for (let axis = 0; axis < axesToCopy(reader); axis++, at += count)
        reader.read(axis, first, count, values, at);
      for (const list of listsOf(reader)) {
        values.set(list.subarray(first, first + count), at);
        at += count;
      }
      end = at;
      return count;
    });
    return {
      count: copied ?? 0,
      multiplicity: Boolean(reader.amounts?.multiplicity),
      weights: Boolean(reader.amounts?.weights),
      shared: sharedColumns(reader)?.map((column) => column.subarray(first, first + count)),
    };
  });
  return { kind: "embed", patterns, values };
}

function unpack(embedder: Embedder, output: EmbedOutput): (Embedding | undefined)[] {
  const sums = output.weighted && unpackRows(weightedLayout(embedder), output.weighted);
  return unpackRows(embeddingLayout(embedder), output.embeddings).map((row, i) => {
    const weighted = sums?.[i] && { weighted: { ...sums[i], shares: Array.from(sums[i].shares) } };
    return row && { ...row, map: embedder.spec, bounds: Array.from(row.bounds), ...weighted };
  });
}

/** Embeds slices on the workers. A slice that is refused gives undefined: embed it here to learn why. */
export async function embedSlices(
  distribute: Distribute,
  embedder: Embedder,
  slices: readonly Slice[],
  report: (slicesDone: number, pointsDone: number) => void,
): Promise<(Embedding | undefined)[]> {
  const { spec, kernel } = embedder;
  const embeddings = new Array<Embedding | undefined>(slices.length).fill(undefined);
  let [slicesDone, pointsDone] = [0, 0];

  function* steps(): Iterator<Step> {
    for (let end = 0; end < slices.length;) {
      const start = end;
      let points = 0;
      while (end < slices.length && end - start < SLICES_A_TASK && points < POINTS_A_TASK)
        points += slices[end++].count;
      const size = end - start;
      yield {
        task: pack(slices.slice(start, end)),
        finish(output) {
          embeddings.splice(start, size, ...unpack(embedder, output as EmbedOutput));
          report((slicesDone += size), (pointsDone += points));
        },
      };
    }
  }

  await distribute({ kind: "setup", spec, backend: kernel.name }, steps());
  return embeddings;
}
