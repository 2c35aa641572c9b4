import { findPlaceholders, groupPoints, localProjection, readPoints } from "akme/io";
import { analyse } from "./analyse.js";

const MOST_GROUPS = 200;

let cache = {};

/** Reads the files, again only when they or the options change. */
async function readAll(files, selection, options) {
  const key = JSON.stringify([selection, options]);
  if (cache.key === key) return cache.tables;
  const tables = [];
  for (const file of files) {
    const table = await readPoints(file, options).catch((error) => {
      error.message = `${file.name}: ${error.message}`;
      throw error;
    });
    if (table.count === 0) throw new Error(`${file.name} has no points.`);
    tables.push(table);
  }
  if (tables.some(({ geographic }) => geographic !== tables[0].geographic)) {
    throw new Error("Some files seem to be in degrees and some planar. Choose which under Coordinates.");
  }
  const systems = new Set(
    tables.filter(({ geographic, crs }) => !geographic && crs).map(({ crs }) => crs.replace(/^.*:/, "")),
  );
  if (systems.size > 1)
    throw new Error(
      `The files are in different coordinate systems (${[...systems].join(" and ")}). Reproject one first.`,
    );
  cache = { key, tables };
  return tables;
}

/** The column whose second group is largest. Words are likelier group names than numbers. */
async function guessGroupColumn(file, { columnNames, coordinateColumns }, options) {
  const columns = columnNames.filter(
    (name, i) =>
      name &&
      !coordinateColumns.includes(name) &&
      columnNames.lastIndexOf(name) === i &&
      columnNames.indexOf(name) === i,
  );
  const table = await readPoints(file, { ...options, columns: columns.slice(0, 24) });
  const scored = Object.values(table.columns)
    .filter(({ values }) => values.length <= Math.min(MOST_GROUPS, table.count / 2))
    .map((column) => {
      const sizes = groupPoints(table, column).map(({ label, x }) => (label ? x.length : 0));
      const second = sizes.sort((a, b) => b - a)[1] ?? 0;
      return { name: column.name, score: column.values.every(isFinite) ? second / table.count : second };
    });
  return scored.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score)[0]?.name;
}

/** All files as one table, with the columns `group` and `replicate`. */
function combine(files, tables, { by, replicate }) {
  const rows = { x: [], y: [], group: [], replicate: [] };
  const spellings = new Map();
  const firstSpelling = (value) =>
    spellings.get(value.toLowerCase()) ?? (spellings.set(value.toLowerCase(), value) && value);
  tables.forEach(({ x, y, columns }, f) => {
    const values = Object.fromEntries(
      Object.values(columns).map((column) => [column.name, column.values.map(firstSpelling)]),
    );
    const label = (name, i) => values[name][columns[name].codes[i]];
    const repeated = files.some(({ name }, other) => other !== f && name === files[f].name);
    for (let i = 0; i < x.length; i++) {
      rows.x.push(x[i]);
      rows.y.push(y[i]);
      rows.group.push(by ? label(by, i) : files[f].name + (repeated ? ` (${f + 1})` : ""));
      rows.replicate.push(replicate ? label(replicate, i) : "all");
    }
  });
  return rows;
}

function pick(rows, indexes) {
  return { x: Float64Array.from(indexes, (i) => rows.x[i]), y: Float64Array.from(indexes, (i) => rows.y[i]) };
}

function splitReplicates(points, labels) {
  const values = [...new Set(labels)];
  const codes = new Map(values.map((value, code) => [value, code]));
  return groupPoints(points, {
    name: "replicate",
    values,
    codes: Int32Array.from(labels, (label) => codes.get(label)),
  });
}

/** Fills `choices` as it learns them, so that the controls can be set even if a later step fails. */
async function run({ files, selection, settings, window, unit, width }, choices) {
  const { x, y, coordinates, replicate, variance, exclude } = settings;
  const options = { coordinates: coordinates || undefined, ...(x && { x, y: y && y !== x ? y : undefined }) };
  const read = (columns) => readAll(files, selection, { ...options, columns: columns.filter(Boolean) });
  const by =
    settings.by ?? (files.length > 1 ? "" : await guessGroupColumn(files[0], (await read([]))[0], options));
  const tables = await read([by, replicate]);
  Object.assign(choices, {
    by,
    columnNames: tables[0].columnNames,
    coordinateColumns: tables[0].coordinateColumns,
  });

  const rows = combine(files, tables, { by, replicate });
  const sizes = new Map();
  for (const group of rows.group) if (group) sizes.set(group, (sizes.get(group) ?? 0) + 1);
  const groups = [...sizes.keys()].sort((a, b) => sizes.get(b) - sizes.get(a)).slice(0, MOST_GROUPS);
  if (groups.length < 2)
    throw new Error(
      "There is only one group. Choose a column under “Groups from”, or drop two files together.",
    );
  const a = groups.includes(settings.a) ? settings.a : groups.find((group) => group !== settings.b);
  const labels = [
    a,
    groups.includes(settings.b) && settings.b !== a ? settings.b : groups.find((group) => group !== a),
  ];
  Object.assign(choices, { groups, labels });

  const notes = tables.flatMap((table, i) => table.notes.map((note) => `${files[i].name}: ${note}`));
  let used = [...rows.group.keys()].filter((i) => labels.includes(rows.group[i]) && rows.replicate[i]);
  if (used.length < rows.x.length)
    notes.push(`${rows.x.length - used.length} points are in other groups, or have no label.`);
  if (sizes.size > groups.length)
    notes.push(`Only the ${groups.length} largest of ${sizes.size} groups are offered.`);
  const { geographic } = tables[0];
  const doubtful = new Set(findPlaceholders({ ...pick(rows, used), geographic })?.rows);
  choices.placeholders = doubtful.size;
  if (exclude && doubtful.size > 0) {
    used = used.filter((_, i) => !doubtful.has(i));
    notes.push(`Left out ${doubtful.size} far placeholder${doubtful.size > 1 ? "s" : ""}.`);
  }

  const members = labels.map((label) => used.filter((i) => rows.group[i] === label));
  let patterns = members.map((indexes) => pick(rows, indexes));
  if (geographic) patterns = patterns.map(localProjection(patterns).project);
  const replicates = replicate
    ? patterns.map((points, g) =>
        splitReplicates(
          points,
          members[g].map((i) => rows.replicate[i]),
        ),
      )
    : undefined;
  const analysis = analyse(patterns, {
    replicates,
    labels,
    window: x || geographic ? undefined : window,
    variance,
    unit: geographic ? "km" : unit,
    width,
  });
  return { ...analysis, notes, placeholders: exclude ? 0 : doubtful.size };
}

export async function analyseFiles(input) {
  const choices = {};
  try {
    return { ...(await run(input, choices)), choices };
  } catch (error) {
    return { error: error.message, choices: { columnNames: error.columnNames, ...choices } };
  }
}
