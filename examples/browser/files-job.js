import { analyze, inspect, toCsv, toGeoJson, toHtml } from "akme/analysis";
import { adviceText } from "./advice.js";

let inspected = {};

/** The first file's columns. They are looked at again only when the files or the way to read them change. */
async function columnsOf(file, selection, { x, y, coordinates, decimal, quotes, encoding }) {
  const reading = { x, y, coordinates, decimal, quotes, encoding };
  const key = JSON.stringify([selection, reading]);
  if (inspected.key !== key) {
    // What is wrong with a file is told by `analyze`.
    const columns = await inspect(file, reading).catch(({ columnNames }) => ({ columnNames }));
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

/** `options.by` is guessed for a lone file. The reply has the columns even if the analysis fails. */
export async function analyseFiles({ files, selection, options, width }) {
  const columns = await columnsOf(files[0], selection, options);
  const by = options.by ?? (files.length === 1 ? columns.by : undefined);
  try {
    const analysis = await analyze(files, { ...options, by, figures: { width } });
    return { analysis, downloads: downloadsOf(analysis), columns, by };
  } catch ({ message, parts }) {
    return { error: { message, parts }, columns, by };
  }
}
