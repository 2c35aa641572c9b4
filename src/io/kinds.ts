export type Format =
  "csv" | "geojson" | "records" | "json" | "parquet" | "xlsx" | "shapefile" | "gpx" | "kml" | "geopackage";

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
  json: { item: "record", place: "Record" },
  parquet: { item: "row", place: "Row" },
  xlsx: { item: "row", place: "Row" },
  shapefile: { item: "feature", place: "Feature" },
  gpx: { item: "point", place: "Point", geometry: "the GPX points" },
  kml: { item: "placemark", place: "Placemark", geometry: "the KML points" },
  geopackage: { item: "feature", place: "Feature" },
};
