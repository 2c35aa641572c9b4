// The Chorley study through every entry, as plain data. `load` is the platform's way to get an entry by its name.
const { csv, gzip, formats, window, entries } = require("./input.json");

async function study(load) {
  const [akme, io, plot, simulate] = await Promise.all(
    ["akme", "akme/io", "akme/plot", "akme/simulate"].map(load),
  );
  const names = {};
  for (const entry of entries) names[entry] = Object.keys(await load(entry)).sort();

  const table = await io.readPoints(csv, { columns: ["cancer"] });
  const [larynx, lung] = io.groupPoints(table, table.columns.cancer);
  const { backend, pHarmonic } = akme.compare(lung, larynx, { window });

  const zipped = Uint8Array.from(gzip);
  const geojson = JSON.stringify({
    type: "MultiPoint",
    coordinates: [
      [1, 2],
      [1.1, 2],
      [1, 2.1],
    ],
  });
  const sources = [zipped, zipped.buffer, new Blob([csv]), geojson];
  const rows = await Promise.all(sources.map(async (source) => (await io.readPoints(source)).x.length));

  const countOf = (bytes) =>
    io.readPoints(new Blob([Uint8Array.from(bytes)])).then(
      ({ count }) => count,
      ({ message }) => message,
    );

  const saved = akme.serializeEmbedding(akme.featureMap({ window }).embed(larynx));
  const process = simulate.poissonProcess({ count: 50 });
  return {
    names,
    backend,
    pHarmonic,
    rows,
    formats: await Promise.all(Object.values(formats).map(countOf)),
    restored: akme.deserializeEmbedding(saved).count,
    figure: plot.plotDifference(akme.differenceMap(lung, larynx, { window })).slice(0, 4),
    rate: simulate.powerStudy((draw) => akme.compare(draw(process), draw(process)), { runs: 5 }).rates[0],
    sharedError: await io.readPoints("").catch((error) => error instanceof akme.AkmeError),
  };
}

/** The study's p-value from worker threads. */
async function pooled(load) {
  const [{ createPool }, io] = await Promise.all(["akme/pool", "akme/io"].map(load));
  const table = await io.readPoints(csv, { columns: ["cancer"] });
  const patterns = io.groupPoints(table, table.columns.cancer);
  const pool = createPool({ workers: 2 });
  try {
    return (await pool.compareBatch(patterns, { window, backend: "wasm" })).pValue[0];
  } finally {
    await pool.close();
  }
}

module.exports = { study, pooled };
