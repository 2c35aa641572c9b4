import { analyze, inspect } from "akme/analysis";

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

/** `options.by` is guessed for a lone file. The reply has the columns even if the analysis fails. */
export async function analyseFiles({ files, selection, options, width }) {
  const columns = await columnsOf(files[0], selection, options);
  const by = options.by ?? (files.length === 1 ? columns.by : undefined);
  try {
    return { analysis: await analyze(files, { ...options, by, figures: { width } }), columns, by };
  } catch ({ message, parts }) {
    return { error: { message, parts }, columns, by };
  }
}
