/** A file's content: its text, its bytes, or a stream of bytes. It may be gzipped. */
export type Source =
  string | Uint8Array | ArrayBuffer | Blob | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>;

/** All are found from the file unless given. Each is also a flag of the `akme` command. */
export interface ReadOptions {
  /** The x or longitude column, by name or by position from 1. Given alone, a column of whole points. */
  x?: string;
  y?: string;
  coordinates?: "lonlat" | "planar";
  /** Columns, or GeoJSON properties, to keep as labels. */
  columns?: readonly string[];
  /** One character. A space stands for any run of spaces. */
  delimiter?: string;
  /** Whether double quotes enclose fields, or are only text. */
  quotes?: "double" | "none";
  decimal?: "." | ",";
  /** A label that `TextDecoder` knows. */
  encoding?: string;
  /** More spellings of a missing coordinate, such as "-9999". */
  missing?: readonly string[];
}

/** What was read, and how. */
export interface ReadSummary {
  format: "csv" | "geojson";
  /** Whether x and y are longitude and latitude in degrees. */
  geographic: boolean;
  /** The name in a GeoJSON `crs` member. */
  crs?: string;
  /** The columns that the coordinates came from: x then y, or one that holds both. */
  coordinateColumns: string[];
  /** All columns or properties. */
  columnNames: string[];
  /** Points read. */
  count: number;
  /** Rows or features without coordinates. */
  skipped: number;
  /** In words: which coordinates were used, what was skipped, and what was assumed. */
  notes: string[];
}

/** Where a reader puts its points. */
export interface Sink {
  /** Whether the coordinates are degrees, as far as the file has told so far. */
  geographic: boolean;
  /** `labels` has one entry for each of `options.columns`, and is reused. */
  add(x: number, y: number, labels: readonly string[], line: number): void;
}
