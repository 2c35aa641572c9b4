// What akme/io gained: formats, sources in memory, and cuts of dates.
import { cutDates, readPoints, scanPoints } from "akme/io";
import { geoJson } from "../inputs.js";
import { stored } from "./inputs.js";
import { fields } from "./meaning.js";

const FORMATS = ["xlsx", "gpx", "kml", "kmz", "gpkg", "shp.zip"].map((ending) => `trees.${ending}`);

async function read(source, options) {
  const table = await readPoints(source, options);
  const { format, geographic, crs, count, skipped, coordinateColumns, x, y, columns } = table;
  const labels = Object.values(columns).map(({ name, values }) => [name, values]);
  return {
    format,
    geographic,
    crs,
    count,
    skipped,
    coordinateColumns,
    x: x.slice(0, 3),
    y: y.slice(0, 3),
    labels,
  };
}

export async function observeIo() {
  const observed = {};
  for (const name of [...FORMATS, "trees-snappy.parquet", "trees-geo.parquet", "trees-utm.shp.zip"])
    observed[name] = await read(stored(`formats/${name}`), { columns: name.includes("gpx") ? [] : ["kind"] });
  for (const name of ["records.json", "records.ndjson"])
    observed[name] = await read(stored(`formats/${name}`));

  const collection = JSON.parse(geoJson([[-87.7, 41.9]], () => ({ tree: { kind: "oak" } })));
  const lists = JSON.stringify({ old: [{ x: 1, y: 2 }], new: [{ x: 3, y: 4 }] });
  const { columns } = await readPoints("x,y,seen\n1,2,2018-01-31 17:45\n3,4,2021-01-03 06:00\n", {
    columns: ["seen"],
  });
  const noted = await readPoints("x,y\n1,2\nNA,4\n");
  return {
    ...observed,
    "parsed GeoJSON": await read(collection, { columns: ["tree.kind"] }),
    features: await read(collection.features),
    records: await read([{ x: 1, y: 2, seen: new Date(0) }], { columns: ["seen"] }),
    rows: await read([
      [1, 2],
      [3, 4],
    ]),
    "an object of columns": await read(
      { x: Float64Array.of(1, 3), y: [2, 4], kind: ["oak", "ash"] },
      { columns: ["kind"] },
    ),
    "a point in hexadecimal": await read("geom\n0101000020E6100000000000000000F03F0000000000000040\n"),
    sheet: [await read(lists, { sheet: "new" }), (await scanPoints(lists, () => {}, { sheet: "old" })).count],
    "messages and warnings": fields({ messages: noted.messages, warnings: noted.warnings }),
    cutDates: ["hour", "week"].map((unit) => cutDates(columns.seen, unit)),
  };
}
