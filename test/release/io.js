// akme/io.
import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import * as io from "akme/io";
import { A, B, awkwardTable, columns, geoJson, inDegrees, table } from "./inputs.js";

const TEXT =
  "x,y,kind,seen\n1,2,oak,2018-01-31\n3,4.5,Ash,2019-02-03\nNA,,oak,2019-02-04\n5,6,OAK,2019-02-05\n";
const AWKWARD = {
  x: "lon",
  y: "2",
  coordinates: "planar",
  columns: ["kind"],
  delimiter: "!",
  quotes: "none",
  decimal: ",",
  encoding: "windows-1250",
  missing: ["-9999"],
};

async function scanned(source, options) {
  const chunks = [];
  const summary = await io.scanPoints(source, (chunk) => chunks.push(structuredClone(chunk)), options);
  return { summary, chunks };
}

export async function observeIo() {
  const bytes = new TextEncoder().encode(TEXT);
  const sources = [
    bytes,
    bytes.slice().buffer,
    gzipSync(bytes),
    new Blob([bytes]),
    new File([bytes], "trees.csv"),
    new Blob([bytes]).stream(),
    Readable.from([bytes]),
  ];
  const trees = await io.readPoints(TEXT, { columns: ["kind", "seen"] });
  const open = await io.readPoints("x,y,seen\n1,2,01/02/03\n", { columns: ["seen"] });
  const places = inDegrees(A.slice(0, 3));
  const crs = { type: "name", properties: { name: "EPSG:27700" } };
  const local = io.localProjection([inDegrees(A), inDegrees(B)]);
  const used = ({ crs, centre, project, invert }) => ({
    crs,
    centre,
    projected: project(places),
    inverted: invert(3, -4),
  });
  return {
    readPoints: trees,
    sources: await Promise.all(sources.map(async (source) => (await io.readPoints(source)).y)),
    "readPoints with every option": await io.readPoints(awkwardTable(4), AWKWARD),
    "readPoints of degrees": [
      await io.readPoints(table("longitude,latitude", places)),
      await io.readPoints(table("x,y", places), { coordinates: "lonlat", quotes: "double", decimal: "." }),
      await io.readPoints("id,place\n1,POINT (500000 4000000)\n", { x: "place" }),
    ],
    "readPoints of GeoJSON": [
      await io.readPoints(
        geoJson(places, (i) => ({ floor: i % 2 })),
        { columns: ["floor"] },
      ),
      await io.readPoints(geoJson([[350000, 420000]], undefined, { crs })),
    ],
    "the columns of a refused table": await io
      .readPoints(TEXT, { columns: ["height"] })
      .catch(({ columnNames }) => columnNames),
    scanPoints: [await scanned(TEXT), await scanned(awkwardTable(4), AWKWARD)],
    groupPoints: io.groupPoints(trees, trees.columns.kind),
    cutDates: ["day", "weekday", "month", "year"].map((unit) => io.cutDates(trees.columns.seen, unit)),
    "cutDates in an order": ["dmy", "mdy", "ymd"].map(
      (order) => io.cutDates(open.columns.seen, "day", order).values,
    ),
    localProjection: used(local),
    projectionFromCrs: used(io.projectionFromCrs(local.crs)),
    findPlaceholders: [
      io.findPlaceholders(columns(A)),
      io.findPlaceholders(columns([...A, [900, 900]])),
      io.findPlaceholders({ ...columns([...inDegrees(A), [0, 0]]), geographic: true }),
    ],
  };
}
