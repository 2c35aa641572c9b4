// From a Parquet file to a batch of verdicts, on embedded DuckDB. The points never leave the engine.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { compareBatch, featureMap } from "akme";
import { localProjection } from "akme/io";
import { embeddingQuery, embeddingsFromRows } from "akme/sql";

const instance = await DuckDBInstance.create(":memory:", { autoinstall_known_extensions: "false" });
const connection = await instance.connect();
const folder = mkdtempSync(join(tmpdir(), "akme-"));
const file = join(folder, "trips.parquet");

try {
  // Made-up pick-ups in Oslo. On Saturdays, one in twenty moves to the harbour.
  const uniform = (salt) => `md5_number_lower(i || '${salt}') / 2 ^ 64`;
  await connection.run(
    `COPY (
      SELECT day,
        CASE WHEN moved THEN 10.72 + 0.02 * u ELSE 10.6 + 0.3 * u END AS lon,
        CASE WHEN moved THEN 59.90 + 0.01 * v ELSE 59.85 + 0.15 * v END AS lat
      FROM (
        SELECT ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'][1 + i % 7] AS day,
          day = 'Sat' AND i % 20 = 0 AS moved, ${uniform("u")} AS u, ${uniform("v")} AS v
        FROM range(140000) AS numbers (i)
      )
    ) TO '${file.replaceAll("'", "''")}' (FORMAT parquet)`,
  );

  // The map is in kilometres about the city's centre. Its crs makes the statement project each row.
  const { crs } = localProjection([[[10.75, 59.925]]]);
  const map = featureMap({ window: [-9, -9, 9, 9], crs });
  const subquery = "SELECT * FROM read_parquet($file)";
  const sql = embeddingQuery(map, { dialect: "duckdb", subquery, x: "lon", y: "lat", by: ["day"] });
  const groups = embeddingsFromRows(map, (await connection.runAndReadAll(sql, { file })).getRowObjects());

  const reference = groups.findIndex(({ labels }) => labels.day === "Mon");
  const embeddings = groups.map(({ embedding }) => embedding);
  const batch = compareBatch(embeddings, { pairs: { reference }, fdr: 0.01 });
  console.log("Each day against Monday, at a false discovery rate of 0.01:");
  batch.b.forEach((group, pair) => {
    const { labels, embedding } = groups[group];
    const verdict = batch.rejected[pair] ? "differs" : "no evidence of a difference";
    const p = batch.adjustedP[pair].toPrecision(2);
    console.log(`${labels.day}  ${embedding.count} trips  adjusted p = ${p.padEnd(8)}  ${verdict}`);
  });
} finally {
  connection.closeSync();
  instance.closeSync();
  rmSync(folder, { recursive: true });
}
