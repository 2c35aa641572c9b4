import { featureMap } from "akme";
import { embeddingQuery } from "akme/sql";
import { afterAll, expect, test } from "vitest";
import { clickhouse } from "../engines.js";
import { exportSuite } from "../exports.js";
import { engineSuite } from "../suite.js";
import { COLUMNS, labelled } from "../tables.js";

const engine = clickhouse();
afterAll(engine.close);

engineSuite("clickhouse", engine);

exportSuite("clickhouse", engine, {
  "the client's default": (sql) => engine.console(sql),
  CSVWithNames: (sql) => engine.console(sql, "--format", "CSVWithNames"),
});

test("the shards do the summing", async () => {
  const map = featureMap({ window: [0, 0, 1, 1] });
  const sql = embeddingQuery(map, { dialect: "clickhouse", table: "same", x: "x", y: "y" });
  // With this setting the shards' sums are left unmerged, so a point's bin comes back once for each shard that has it.
  const binning = sql.slice(sql.indexOf("WITH "), sql.indexOf(") AS k_step"));
  await engine.load("same", COLUMNS, labelled({ a: Array(10).fill([0.5, 0.5]) }));
  const rows = await engine.query(binning, "&distributed_group_by_no_merge=1");
  expect(rows.map(({ k_n }) => k_n)).toEqual(Array(8).fill(5));
});
