// The statement of akme/sql on DuckDB, against plain sums of sines and cosines.
import { DuckDBInstance } from "@duckdb/node-api";
import { featureMap } from "akme";
import { embeddingQuery, embeddingsFromRows } from "akme/sql";
import { baselineMap } from "./baseline.js";
import { checkSameEmbedding, duration, figure, goal, median, table, window } from "./measure.js";

const map = featureMap({ window });
const { wx, wy, scale, block } = baselineMap();

/** Points spread evenly by two irrational steps. They come in parts, because one `range` runs on one thread. */
function generated(count) {
  const PARTS = 20;
  const fraction = (step) => `i * ${step}e0 - floor(i * ${step}e0)`;
  const part = (k) =>
    `SELECT range::DOUBLE AS i FROM range(${(k * count) / PARTS}, ${((k + 1) * count) / PARTS})`;
  const parts = Array.from({ length: PARTS }, (_, k) => part(k)).join(" UNION ALL ");
  return `SELECT ${fraction(0.7548776662466927)} AS x, ${fraction(0.5698402909980532)} AS y FROM (${parts})`;
}

/** Each sine and cosine is taken once, and summed with its square. */
function plainQuery(subquery) {
  const features = Array.from(wx, (_, f) => {
    const angle = `${wx[f].toExponential()} * x + ${wy[f].toExponential()} * y`;
    return `cos(${angle}) AS cos${f}, sin(${angle}) AS sin${f}`;
  });
  const names = Array.from(wx).flatMap((_, f) => [`cos${f}`, `sin${f}`]);
  const sums = names.map((name) => `sum(${name}) AS ${name}_1, sum(${name} * ${name}) AS ${name}_2`);
  return `SELECT ${sums} FROM (SELECT ${features} FROM (${subquery}))`;
}

function plainEmbedding([row], count) {
  const [mean, variance] = [[], []];
  scale.forEach((amplitude, f) => {
    ["cos", "sin"].forEach((name, part) => {
      const at = f + block * (Math.floor(f / block) + part);
      const [sum, squares] = [row[`${name}${f}_1`], row[`${name}${f}_2`]];
      mean[at] = (amplitude * sum) / count;
      variance[at] = (amplitude ** 2 * (squares - (sum * sum) / count)) / (count - 1);
    });
  });
  return { mean, variance };
}

export async function sql({ rows: base = 1e7 } = {}) {
  const offline = { autoinstall_known_extensions: "false", autoload_known_extensions: "false" };
  const instance = await DuckDBInstance.create(":memory:", offline);
  const connection = await instance.connect();
  async function timed(statement, read) {
    const start = performance.now();
    const rows = (await connection.runAndReadAll(statement)).getRowObjects();
    const embedding = read(rows);
    const bytes = rows.flatMap(Object.values).join().length;
    return { embedding, seconds: (performance.now() - start) / 1000, returned: rows.length, bytes };
  }
  const ours = (count) =>
    timed(
      embeddingQuery(map, { dialect: "duckdb", subquery: generated(count), x: "x", y: "y" }),
      (rows) => embeddingsFromRows(map, rows)[0].embedding,
    );

  const about = await connection.runAndReadAll("SELECT version(), current_setting('threads')");
  const [[version, threads]] = about.getRows();
  const title = `In DuckDB ${version}, on ${threads} threads`;
  const print = table(title, "Statement", "Rows", "Time", "A row", "Comes back", "Ratio", "Target");
  const row = (label, count, { seconds, returned, bytes }, ...verdict) =>
    print(
      label,
      figure(count),
      duration(seconds),
      duration(seconds / count),
      `${returned} row, ${figure(bytes / 1000)} kB`,
      ...verdict,
    );

  // Ours runs on both sides of the plain sums, so that a busy machine slows both alike.
  const runs = [await ours(base)];
  const plain = await timed(plainQuery(generated(base)), (rows) => plainEmbedding(rows, base));
  runs.push(await ours(base), await ours(base));
  checkSameEmbedding(runs[0].embedding, plain.embedding);
  const first = { ...runs[0], seconds: median(runs.map(({ seconds }) => seconds)) };
  const ratio = plain.seconds / first.seconds;
  row("192 plain sums", base, plain, "", "");
  row("`embeddingQuery`", base, first, `${figure(ratio)}× as fast`, goal("8×", ratio >= 8));
  const large = await ours(10 * base);
  const growth = large.seconds / first.seconds;
  const linear = goal("linear", growth <= 12.5);
  const bounded = goal("no more back", large.returned === first.returned && large.bytes <= 1.1 * first.bytes);
  row("`embeddingQuery`", 10 * base, large, `${figure(growth)}× the time`, `${linear}, ${bounded}`);
  connection.closeSync();
  instance.closeSync();
}
