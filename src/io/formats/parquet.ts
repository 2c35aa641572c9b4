// Parquet and GeoParquet, by hyparquet: one row group at a time, and only the columns that are wanted.
import { decompress as decompressZstd } from "fzstd";
import { parquetMetadataAsync, parquetScan, snappyUncompress } from "hyparquet";
import type { AsyncBuffer, ColumnMetaData, Compressors, FileMetaData, RowGroup } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";
import { decompressBrotli } from "hyparquet-compressors/src/brotli.js";
import { gunzip } from "hyparquet-compressors/src/gzip.js";
import { decompressLz4, decompressLz4Raw } from "hyparquet-compressors/src/lz4.js";
import { AkmeError, quote } from "../../errors.js";
import { say } from "../../message.js";
import { SAMPLE_ROWS, cellText, readCells } from "./cells.js";
import { prepareColumns } from "./parquet-schema.js";
import { damaged, unlessDamaged, viewOf } from "./reader.js";
import type { RandomAccess, Reader } from "./reader.js";

const WHAT = "Parquet file";
/** The memory that the wanted columns of a row group may take once decoded. */
const MAX_GROUP_BYTES = 2 ** 30;
/** The most that is read of a column for the preview, and the most that this may take once decoded. */
const SAMPLE_BYTES = 2 ** 23;
const MAX_SAMPLE_BYTES = 2 ** 29;
const MAX_FOOTER_BYTES = 2 ** 26;
const REWRITE = "Write it again in smaller row groups, as DuckDB does: COPY (FROM 'FILE') TO 'new.parquet'";

function fromSnappy(input: Uint8Array, length: number): Uint8Array {
  const output = new Uint8Array(length);
  snappyUncompress(input, output);
  return output;
}

const CODECS: Compressors = {
  SNAPPY: fromSnappy,
  GZIP: (input, length) => gunzip(input, new Uint8Array(length)),
  ZSTD: (input, length) => decompressZstd(input, new Uint8Array(length)),
  BROTLI: decompressBrotli,
  LZ4: decompressLz4,
  LZ4_RAW: decompressLz4Raw,
};

/** Whether a page claims more than the footer gives its whole column, on which the limits rest. */
function hasOversizePage(bytes: Uint8Array, chunks: readonly ColumnMetaData[]): boolean {
  const [mostBytes, mostValues] = (["total_uncompressed_size", "num_values"] as const).map((field) =>
    chunks.reduce((most, chunk) => Math.max(most, Number(chunk[field])), 0),
  );
  const reader = { view: viewOf(bytes), offset: 0 };
  try {
    while (reader.offset < bytes.length) {
      const page = parquetHeader(reader);
      const values = (page.data_page_header ?? page.data_page_header_v2)?.num_values ?? 0;
      // A dictionary may have values that the column does not use.
      const entries = page.dictionary_page_header?.num_values ?? 0;
      if (values > mostValues || Math.max(entries, page.uncompressed_page_size) > mostBytes) return true;
      if (!(page.compressed_page_size >= 0)) break;
      reader.offset += page.compressed_page_size;
    }
  } catch {
    // The bytes end inside a header, or have none. Decoding will stop there too.
  }
  return false;
}

/**
 * The file as hyparquet takes it. No read gives more than `most` bytes. A bad read gives none, which hyparquet then
 * refuses: it starts reads that it may never await, so one must not reject.
 */
function asBuffer(file: RandomAccess, most: number, chunks?: readonly ColumnMetaData[]): AsyncBuffer {
  return {
    byteLength: file.size,
    async slice(start, end = file.size) {
      if (!(start >= 0 && start <= end && end <= file.size)) return new ArrayBuffer(0);
      const bytes = await file.read(start, Math.min(end, start + most)).catch(() => new Uint8Array());
      return chunks && hasOversizePage(bytes, chunks) ? new ArrayBuffer(0) : bytes.slice().buffer;
    },
  };
}

function chunksOf(group: RowGroup, roots: readonly string[]) {
  return group.columns.flatMap(({ meta_data: chunk }) =>
    chunk && roots.includes(chunk.path_in_schema[0]) ? chunk : [],
  );
}

/** About how much memory some columns of a row group take once decoded. An object takes far more than a number. */
function decodedSize(group: RowGroup, roots: readonly string[], objects: readonly string[]): number {
  return chunksOf(group, roots).reduce(
    (sum, { total_uncompressed_size: bytes, num_values: count, path_in_schema: path }) => {
      const each = objects.includes(path[0]) ? 300 : path.length > 1 ? 96 : 48;
      return sum + Number(bytes) + each * Number(count);
    },
    0,
  );
}

/** A top-level column, and whether any of its bytes may not be text. */
interface Root {
  readonly root: string;
  readonly binary: boolean;
}

/** The first `rowCount` values of one column of a row group, from at most `most` bytes. */
async function readColumn(
  file: RandomAccess,
  metadata: FileMetaData,
  group: RowGroup,
  { root: column, binary }: Root,
  rowCount: number,
  most = MAX_GROUP_BYTES,
): Promise<ArrayLike<unknown>> {
  const chunks = chunksOf(group, [column]);
  const odd = chunks.find(({ codec }) => codec !== "UNCOMPRESSED" && !(codec in CODECS));
  if (odd)
    throw new AkmeError(
      "unreadable-file",
      `Column ${quote(column)} is compressed with ${odd.codec}, which cannot be read. Save it with snappy or zstd.`,
    );
  return unlessDamaged(WHAT, async () => {
    const scan = await parquetScan({
      file: asBuffer(file, most, chunks),
      metadata: { ...metadata, row_groups: [group], num_rows: group.num_rows },
      columns: [column],
      useOffsetIndex: false,
      utf8: !binary,
      compressors: CODECS,
      parsers: { dateFromDays: (days: number) => cellText(new Date(days * 86_400_000)).split("T")[0] },
    });
    const values = await scan.readColumn({ column, rowStart: 0, rowEnd: rowCount });
    if (values.length !== rowCount) throw damaged(WHAT);
    return values;
  });
}

export const read: Reader = async (file, context) => {
  const access = await file.access();
  const metadata = await unlessDamaged(WHAT, () =>
    parquetMetadataAsync(asBuffer(access, MAX_FOOTER_BYTES), { geoparquet: false, initialFetchSize: 4096 }),
  );
  const { columns, geometry } = await unlessDamaged(WHAT, () => prepareColumns(metadata));
  const groups = metadata.row_groups.filter(({ num_rows: count }) => count > 0);
  const geometries = columns.filter(({ crs }) => crs).map(({ root }) => root);
  const objects = columns.filter(({ crs, binary }) => crs ?? binary).map(({ root }) => root);

  const rootOf = (root: string): Root => ({
    root,
    binary: columns.some((column) => column.root === root && column.binary),
  });

  // The preview has the start of every column that gives it cheaply. A fault in one matters only if it is wanted.
  const sampleRows = Math.min(Number(groups[0]?.num_rows ?? 0), SAMPLE_ROWS);
  const sample = Array.from({ length: sampleRows }, () => columns.map(() => ""));
  for (const root of new Set(columns.map((column) => column.root))) {
    if (
      sampleRows === 0 ||
      geometries.includes(root) ||
      decodedSize(groups[0], [root], objects) > MAX_SAMPLE_BYTES
    )
      continue;
    const cells = await readColumn(access, metadata, groups[0], rootOf(root), sampleRows, SAMPLE_BYTES).catch(
      () => [],
    );
    for (const [i, column] of columns.entries())
      if (column.root === root) sample.forEach((row, at) => (row[i] = cellText(column.value(cells[at]))));
  }

  const named =
    context.options.x === undefined
      ? -1
      : columns.findIndex(({ name, crs }) => crs && name === context.options.x);
  const shapes = named >= 0 ? named : geometry;
  const crs = columns[shapes]?.crs;
  return readCells(
    {
      format: "parquet",
      names: columns.map(({ name }) => name),
      hasHeader: true,
      sample,
      geometry: crs && { column: shapes, crs },
      async *batches(wanted) {
        const roots = [...new Set(wanted.map((i) => columns[i].root))];
        const large = groups.find((group) => decodedSize(group, roots, objects) > MAX_GROUP_BYTES);
        if (large)
          throw new AkmeError(
            "limit-exceeded",
            `A row group of ${large.num_rows} rows would take more memory than the limit of ${MAX_GROUP_BYTES / 2 ** 30} GiB. ${REWRITE}.`,
          );
        for (const { name, utc } of new Set(wanted.map((i) => columns[i])))
          if (utc)
            context.notes.push(
              say`Column ${quote(name)} is stored in UTC, so its days and hours are those of UTC.`,
            );
        for (const group of groups) {
          const rowCount = Number(group.num_rows);
          const cells: ArrayLike<unknown>[] = [];
          for (const root of roots)
            cells.push(await readColumn(access, metadata, group, rootOf(root), rowCount));
          const at = (index: number) => {
            const { root, value } = columns[index];
            const values = cells[roots.indexOf(root)];
            return (row: number) => value(values[row]);
          };
          yield { rowCount, columns: wanted.map(at) };
        }
      },
    },
    context,
  );
};
