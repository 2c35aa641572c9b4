// akme/sql. A statement's text is free to change: what it returns is observed, and results stored from 4b33314's must open.
import { DuckDBInstance } from "@duckdb/node-api";
import { featureMap } from "akme";
import { analyze } from "akme/analysis";
import { localProjection } from "akme/io";
import { embeddingQuery, embeddingsFromRows } from "akme/sql";
import { SMALL, UNIT } from "../inputs.js";
import { TRIPS, createTrips, stored } from "./inputs.js";
import { claims, fields, near } from "./meaning.js";

/** Gives `job` a function that runs a statement on `TRIPS`, which is both `trips` and `city.trips`. */
export async function withTrips(job) {
  const offline = { autoinstall_known_extensions: "false", autoload_known_extensions: "false" };
  const instance = await DuckDBInstance.create(":memory:", offline);
  const connection = await instance.connect();
  try {
    await connection.run(`CREATE SCHEMA city; ${createTrips("trips")} ${createTrips("city.trips")}`);
    return await job(async (sql) => (await connection.runAndReadAll(sql)).getRowObjects());
  } finally {
    connection.closeSync();
    instance.closeSync();
  }
}

const listed = (groups) => ({ groups: [...groups], skipped: groups.skipped, empty: groups.empty });

/** Runs a statement, and holds its embeddings to the promised 1e-9 of those that `embed` makes of each `place(trip)`. */
async function embedded(query, map, options, place = ({ x, y }) => [x, y]) {
  const sql = embeddingQuery(map, { dialect: "duckdb", x: "x", y: "y", ...options });
  const groups = embeddingsFromRows(map, await query(sql));
  const agrees = ({ labels, embedding }) => {
    const trips = TRIPS.filter(
      (trip) => trip.x !== null && Object.entries(labels).every(([name, label]) => trip[name] === label),
    );
    const multiplicity = options.count && trips.map(({ riders }) => riders);
    const { mean, variance } = map.embed(trips.map(place), { multiplicity });
    return mean.every(
      (value, k) => Math.abs(embedding.mean[k] - value) <= 1e-9 && near(embedding.variance[k], variance[k]),
    );
  };
  return {
    ...listed(groups),
    fields: fields(groups[0]),
    groups: groups.map(({ labels, skipped, embedding: { count, outside, bounds } }) => ({
      labels,
      skipped,
      count,
      outside,
      bounds,
    })),
    ...claims({ "the embeddings are those of embed": groups.every(agrees) }),
  };
}

async function statements(query) {
  const map = featureMap({ ...SMALL, window: [0, 0, 0.9, 1] });
  const projection = localProjection([[[-87.7, 41.9]]]);
  const inKilometres = featureMap({ ...SMALL, sigmas: [4], crs: projection.crs });
  const projected = ({ lon, lat }) => {
    const { x, y } = projection.project([[lon, lat]]);
    return [x[0], y[0]];
  };
  const withEmpty = `SELECT town, x, y FROM trips UNION ALL SELECT 'Nowhere', NULL, NULL`;
  const names = { table: "my trips", schema: "city", x: "east", y: "north", by: ["town"], count: "riders" };
  const namesAll = (dialect) => {
    const sql = embeddingQuery(map, { dialect, ...names });
    return Object.values(names).every((name) => sql.includes(String(name)));
  };
  return {
    "one group": await embedded(query, map, { table: "trips" }),
    "by and count": await embedded(query, map, {
      table: ["city", "trips"],
      by: ["town", "shift"],
      count: "riders",
    }),
    "schema and exact": await embedded(query, map, {
      table: "trips",
      schema: "city",
      by: "town",
      exact: true,
    }),
    subquery: await embedded(query, map, { subquery: withEmpty, by: "town" }),
    degrees: await embedded(query, inKilometres, { table: "trips", x: "lon", y: "lat" }, projected),
    "projected already": await embedded(query, inKilometres, { table: "trips", coordinates: "planar" }),
    "other dialects": claims({ postgres: namesAll("postgres"), clickhouse: namesAll("clickhouse") }),
  };
}

async function storedResults() {
  const observed = {};
  for (const engine of ["duckdb", "postgres"]) {
    const rows = JSON.parse(stored(`release-4b33314/${engine}-rows.json`));
    observed[`stored rows of ${engine}`] = listed(
      embeddingsFromRows(featureMap({ ...SMALL, window: UNIT }), rows),
    );
  }
  for (const name of ["duckdb.csv", "duckdb-degrees.tsv", "postgres.csv", "postgres-exact.txt"]) {
    const { geographic, comparisons } = await analyze(stored(`release-4b33314/${name}`), {
      test: "paper",
      by: "town",
    });
    observed[`stored ${name}`] = { geographic, groups: comparisons[0].groups, result: comparisons[0].result };
  }
  return observed;
}

export const observeSql = async () => ({ ...(await withTrips(statements)), ...(await storedResults()) });
