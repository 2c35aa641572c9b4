// Writes what users of release 4b33314 may have stored, given a built checkout of it and an empty PostgreSQL database,
// which psql and pg find by the usual PG variables:
//   node scripts/make-release-fixtures.js CHECKOUT test/fixtures/release-4b33314
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import pg from "pg";
import { createTrips, csv, eventsOf, records, weightOf } from "../test/release/4b33314/inputs.js";
import { withTrips } from "../test/release/4b33314/sql.js";
import { A } from "../test/release/inputs.js";

const [checkout, folder] = process.argv.slice(2);
if (!folder) {
  console.error("Usage: node scripts/make-release-fixtures.js CHECKOUT FOLDER");
  process.exit(2);
}

const save = (name, content) => writeFileSync(join(folder, name), content);
const akme = (line, input) =>
  execFileSync(process.execPath, [join(checkout, "dist/cli.js"), ...line.split(" ")], { input });

const PLANAR = "--window 0,0,1,1 --sigmas 0.25 --directions 2 --roots 2";
const DEGREES = "--x lon --y lat --window=-87.8,41.8,-87.6,42 --sigmas 4 --directions 2 --roots 2";
const statement = (dialect, flags) => String(akme(`sql --dialect ${dialect} --table trips ${flags}`));
const asJson = (rows) =>
  `${JSON.stringify(rows, (_, value) => (typeof value === "bigint" ? String(value) : value))}\n`;

const weighted = csv(records({ a: A }, (i) => ({ events: eventsOf(i), mass: weightOf(i) })));
save("weighted.akme", akme(`embed - ${PLANAR} --count events --weight mass --out -`, weighted));

await withTrips(async (query) => {
  const copy = (name, flags, format) =>
    query(`COPY (${statement("duckdb", flags)}) TO '${join(folder, name)}' (FORMAT csv, ${format})`);
  save("duckdb-rows.json", asJson(await query(statement("duckdb", `${PLANAR} --by town`))));
  await copy("duckdb.csv", `${PLANAR} --by town,shift`, "HEADER true");
  await copy("duckdb-degrees.tsv", `${DEGREES} --by town --count riders`, "HEADER false, DELIMITER '\t'");
});

const client = new pg.Client();
await client.connect();
await client.query(createTrips("trips"));
const { rows } = await client.query(statement("postgres", `${PLANAR} --by town --count riders`));
await client.end();
const psql = (input, ...flags) => execFileSync("psql", ["-X", ...flags], { input });
save("postgres-rows.json", asJson(rows));
save("postgres.csv", psql(statement("postgres", `${PLANAR} --by town`), "--csv"));
save("postgres-exact.txt", psql(`COPY (${statement("postgres", `${PLANAR} --by town --exact`)}) TO STDOUT`));
