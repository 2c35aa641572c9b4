import { analyze, inspect, toCsv, toGeoJson, toHtml } from "akme/analysis";
import sqlWasm from "sql.js/dist/sql-wasm-browser.wasm?url";
import { adviceText } from "./advice.js";

// akme reads a GeoPackage with sql.js, which is fetched from the app's own files when one is dropped.
globalThis.initSqlJs = async () => {
  const { default: init } = await import("sql.js");
  return init({ locateFile: () => sqlWasm });
};

let inspected = {};

/** The first source's columns. They are looked at again only when the files or the way to read them change. */
async function columnsOf(files, selection, { x, y, coordinates, decimal, quotes, encoding }) {
  const reading = { x, y, coordinates, decimal, quotes, encoding };
  const key = JSON.stringify([selection, reading]);
  if (inspected.key !== key) {
    // What is wrong with a file is told by `analyze`.
    const columns = await inspect(files, reading).catch(({ columnNames }) => ({ columnNames }));
    inspected = { key, columns };
  }
  return inspected.columns;
}

function downloadsOf(analysis) {
  const report = toHtml(analysis, (advice) => `“${adviceText(advice)}”`);
  const regions = JSON.stringify(toGeoJson(analysis));
  return [
    { label: "Report", name: "akme-report.html", type: "text/html", text: report },
    analysis.regions.length > 0 && {
      label: "GeoJSON",
      name: "akme-regions.geojson",
      type: "application/geo+json",
      text: regions,
    },
    { label: "Table (CSV)", name: "akme-table.csv", type: "text/csv", text: toCsv(analysis) },
  ].filter(Boolean);
}

/** `options.by` is guessed for a lone source, such as a Shapefile's parts. The reply has the columns even if the analysis fails. */
export async function analyseFiles({ files, selection, options, width }) {
  const columns = await columnsOf(files, selection, options);
  const by = options.by ?? (columns.sourceCount === 1 ? columns.by : undefined);
  try {
    const analysis = await analyze(files, { ...options, by, figures: { width } });
    return { analysis, downloads: downloadsOf(analysis), columns, by };
  } catch ({ message, parts }) {
    return { error: { message, parts }, columns, by };
  }
}
