export type Format = "csv" | "geojson" | "records";

interface FormatWords {
  /** What holds a point, and what messages number it by. */
  readonly item: string;
  readonly place: string;
  /** Where the coordinates are, if not in columns. */
  readonly geometry?: string;
}

export const FORMATS: Record<Format, FormatWords> = {
  csv: { item: "row", place: "Line" },
  geojson: { item: "feature", place: "Feature", geometry: "the GeoJSON geometry" },
  records: { item: "record", place: "Record" },
};
