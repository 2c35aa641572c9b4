// A zip archive: a workbook, or a wrapper around one file of points, as a KMZ or a zipped Shapefile is.
import { AkmeError, quote } from "../../errors.js";
import { say } from "../../message.js";
import { listNames } from "../columns/names.js";
import { readSmall } from "../decoding/bytes.js";
import { FileSource } from "./file.js";
import { choosePart } from "./reader.js";
import type { Reader } from "./reader.js";
import { zipEntries } from "./zip-entries.js";
import type { ZipEntry } from "./zip-entries.js";

const CLUTTER = /\/$|(^|\/)(__MACOSX\/|\.[^./]|Thumbs\.db$)/;
const DATA =
  /\.(csv|tsv|tab|(geo|nd)?jsonl?|geojsons|(geo)?parquet|xlsx|xlsm|shp|gpx|km[lz]|gpkg|zip)(\.gz)?$/i;
/** Files that describe the data, in a format that data has too. */
const ABOUT_DATA = /(^|\/)(read.?me[^/]*|(metadata|datapackage)\.json)$/i;
const NOT_DATA =
  /(^|\/)(read.?me|licen[cs]e|citations?|rights)[^/]*$|\.(pdf|html?|xml|md|docx?|png|jpe?g|dbf|prj|cpg|shx)$/i;

/** Archives that are documents, by a file that they hold. */
const FOREIGN: [RegExp, string][] = [
  [
    /^META-INF\/manifest\.xml$/,
    "an OpenDocument file (.ods). Save it as .xlsx or CSV: soffice --convert-to xlsx FILE",
  ],
  [/^xl\/workbook\.bin$/, "a binary Excel workbook (.xlsb). Save it as .xlsx or CSV"],
  [/^Index\/Document\.iwa$/, "an Apple Numbers document. Export it as .xlsx or CSV"],
  [/^(word\/document|ppt\/presentation)\.xml$/, "a Word or PowerPoint document. Save its table as CSV"],
  [/\.gdbtable$/, "an Esri file geodatabase. Convert it with GDAL: ogr2ogr points.gpkg FILE"],
];

/** A KMZ's main file may do no more than link to the layers. */
async function onlyLinks({ size, chunks }: ZipEntry): Promise<boolean> {
  return size < 65536 && !new TextDecoder().decode(await readSmall(chunks())).includes("Placemark");
}

async function candidatesOf(files: readonly ZipEntry[]): Promise<readonly ZipEntry[]> {
  const data = files.filter(({ name }) => DATA.test(name) && !ABOUT_DATA.test(name));
  const main = data.find(({ name }) => name === "doc.kml");
  if (main && data.length > 1)
    return (await onlyLinks(main)) ? data.filter((entry) => entry !== main) : [main];
  if (data.length > 0) return data;
  const others = files.filter(({ name }) => !NOT_DATA.test(name) && !ABOUT_DATA.test(name));
  return others.length > 0 ? others : files.filter(({ name }) => DATA.test(name));
}

export const read: Reader = async (file, context) => {
  const entries = await zipEntries(await file.access());
  if (entries.some(({ name }) => name === "xl/workbook.xml")) {
    const { readWorkbook } = await import("./xlsx.js");
    return readWorkbook(entries, context);
  }
  const foreign = FOREIGN.find(([pattern]) => entries.some(({ name }) => pattern.test(name)));
  if (foreign) throw new AkmeError("unreadable-file", `The file is ${foreign[1]}.`);

  const files = entries.filter(({ name }) => !CLUTTER.test(name));
  const { sheet } = context.options;
  const named = files.filter(({ name }) => name === sheet);
  const candidates = named.length > 0 ? named : await candidatesOf(files);
  if (candidates.length === 0)
    throw new AkmeError(
      "unreadable-file",
      `The zip archive holds no file of points. It has ${listNames(files.map(({ name }) => name)) || "nothing"}.`,
    );
  // With only one file to choose, the option is meant for that file.
  const chooses = named.length > 0 || candidates.length > 1;
  const chosen =
    candidates[
      choosePart(
        candidates.map(({ name }) => name),
        "file",
        chooses ? sheet : undefined,
      )
    ];
  context.notes.push(say`Read ${quote(chosen.name)} from the zip archive.`);
  const source = new FileSource({
    chunks: chosen.chunks,
    async beside(extension) {
      const wanted = chosen.name.toLowerCase().replace(/[^.]*$/, extension);
      return files.find(({ name }) => name.toLowerCase() === wanted)?.chunks();
    },
  });
  return file.readInner(
    source,
    chooses ? { ...context, options: { ...context.options, sheet: undefined } } : context,
  );
};
