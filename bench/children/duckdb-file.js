// Has DuckDB read a file on one thread and average it by a key. Prints the groups, and the time of the query alone.
import { DuckDBInstance } from "@duckdb/node-api";

const [path, key] = process.argv.slice(2);
const connection = await (await DuckDBInstance.create(":memory:", { threads: "1" })).connect();
const start = performance.now();
const result = await connection.runAndReadAll(
  `SELECT ${key} AS key, count(*)::DOUBLE AS count, avg(lon) AS lon, avg(lat) AS lat
   FROM read_csv('${path.replaceAll("'", "''")}') GROUP BY 1 ORDER BY 1`,
);
const seconds = (performance.now() - start) / 1000;
console.log(JSON.stringify({ groups: result.getRowObjectsJson(), seconds }));
