// Finding columns by name.
import { AkmeError, quote } from "../errors.js";
import { tidy } from "./numbers.js";

/** Names and labels match whatever their letter case and padding. */
export function keyOf(text: string): string {
  return tidy(text).normalize("NFC").toLowerCase();
}

export function listNames(names: readonly string[]): string {
  return (
    names
      .slice(0, 30)
      .map((name) => quote(name))
      .join(", ") + (names.length > 30 ? ", ..." : "")
  );
}

/** Every position that a name could mean. Failing an exact match it ignores case, then punctuation, then tries a position from 1. */
export function matchColumn(names: readonly string[], wanted: string): number[] {
  const bare = (text: string) => keyOf(text).replace(/[^\p{L}\p{N}]/gu, "") || text;
  for (const key of [tidy, keyOf, bare]) {
    const found = names.flatMap((name, i) => (key(name) === key(wanted) ? [i] : []));
    if (found.length > 0) return found;
  }
  return /^[1-9]\d*$/.test(wanted) && Number(wanted) <= names.length ? [Number(wanted) - 1] : [];
}

export function findColumn(names: readonly string[], wanted: string): number {
  const found = matchColumn(names, wanted);
  if (found.length === 1) return found[0];
  if (found.length === 0) throw missingColumn(names, wanted);
  throw new AkmeError(
    "ambiguous-input",
    `Columns ${found.map((i) => i + 1).join(" and ")} are both called ${quote(wanted)}. Give the position instead.`,
  );
}

export function missingColumn(names: readonly string[], wanted: string): AkmeError {
  return new AkmeError(
    "column-not-found",
    `There is no column ${quote(wanted)}. The file has ${listNames(names) || "none"}.`,
  );
}

/** Runs a step of reading a table. Its errors carry the table's columns, which a form can then offer. */
export async function withColumnNames<T>(columnNames: string[], step: () => T | Promise<T>): Promise<T> {
  try {
    return await step();
  } catch (error) {
    throw error instanceof AkmeError ? Object.assign(error, { columnNames }) : error;
  }
}

/** What a name says of a column: its axis, whether in degrees, and the words left, which its partner must share. */
export interface AxisName {
  axis: 0 | 1;
  geographic: boolean;
  stem: string;
}

const WORDS: [RegExp, 0 | 1, boolean][] = [
  [/^(lon|long|lng|longitude?|longitudine|l(ä|ae)ngengrad|evlo)$/, 0, true],
  [/^(lat|latt?itude?|latitudine|breitengrad|evla)$/, 1, true],
  [/^(x|east|eastings?|utme|rechtswert|ostwert)$/, 0, false],
  [/^(y|north|northings?|utmn|hochwert|nordwert)$/, 1, false],
];
/** Names written as one word: the axis is what the first group catches. */
const JOINED = [
  /^(?:decimal|dec|gps|geo|location|start|end|event)(lon|long|longitude|lat|latitude)$/,
  /^(lon|long|longitude|lat|latitude)(?:dd|deg|dec|wgs84)$/,
  /^(?:g|p|pos|position|centroid|cent(?:er|re)|coord|point|loc|utm|linref|global|local)([xy])$/,
  /^([xy])(?:m|nm|um|pos|position|coord|coordinate|centroid|loc|utm|(?:gcs)?wgs84)$/,
];
/** Words that leave a name as plain as "x" or "longitude". */
const FILLERS =
  /^(decimal|dec|dd|deg|degrees?|gcs|wgs|84|wgs84|gps|geo|coords?|coordinates?|cd|point|pos|position|centroid|location)$/;

export function axisName(name: string): AxisName | undefined {
  const plain = tidy(name).replace(/[([][^)\]]*[)\]]/g, " ");
  const words = plain
    .replace(/^centroid-([01])$/i, (_, axis) => (axis === "0" ? "y" : "x"))
    .replace(/^utm[ _.-]([en])$/i, "utm$1")
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .replace(/(\p{L})(\d+)$/u, "$1 $2")
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u)
    .flatMap((word) => {
      const axis = JOINED.map((form) => form.exec(word.replace(/wgs$/, "wgs84"))?.[1]).find(Boolean);
      return axis ? [axis, word.replace(axis, "").replace(/^gcswgs$/, "gcs")] : [word];
    })
    .filter(Boolean);
  // Länge and Breite are also length and width, so they count as qualified names.
  const german = /^(?:geogr\w* )?(?:(l(?:ä|ae)nge)|breite)$/.exec(words.join(" "));
  if (german) return { axis: german[1] ? 0 : 1, geographic: true, stem: "german" };
  const inDegrees = /wgs.?84|4326/i.test(name) && !/utm|mercator|zone/i.test(name);
  for (const [form, axis, geographic] of WORDS) {
    const at = words.findIndex((word) => form.test(word));
    // In "Latitude N" the last word is a hemisphere.
    const rest = words.filter(
      (word, i) => i !== at && !FILLERS.test(word) && !(geographic && /^([xyne]|north|east)$/.test(word)),
    );
    if (at >= 0) return { axis, geographic: geographic || inDegrees, stem: rest.join(" ") };
  }
  return undefined;
}

export interface NamedPair {
  columns: [number, number];
  geographic: boolean;
}

/** The likeliest coordinate pairs of a header: plain names before qualified ones, and degrees before planar ones. */
export function namedPairs(names: readonly string[]): NamedPair[] {
  const axes = names.map((name) => (name.length <= 100 ? axisName(name) : undefined));
  const named = axes.flatMap((axis, i) => (axis ? [{ ...axis, i }] : [])).slice(0, 200);
  const pairs = named.flatMap((x) =>
    named
      .filter((y) => x.axis === 0 && y.axis === 1 && y.stem === x.stem && y.geographic === x.geographic)
      .map((y) => ({
        columns: [x.i, y.i] as [number, number],
        geographic: x.geographic,
        rank: (x.stem ? 2 : 0) + (x.geographic ? 0 : 1),
      })),
  );
  const best = Math.min(...pairs.map(({ rank }) => rank));
  return pairs.filter(({ rank }) => rank === best);
}
