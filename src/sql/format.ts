// The statement's result: a row for each group, with these columns and then the labels.
import type { MapSpec } from "../embedding/spec.js";

/** The stamp, the row's number from 1, how many rows there are, the header (in row 1 only), and the numbers as one text. */
export const COLUMNS = ["akme_stamp", "akme_row", "akme_rows", "akme_map", "akme_sums"];

/** A stamp is this, a version, and a hash of the statement. It ends in \" to show how an export escapes and quotes text. */
export const STAMP = "akme-sql";
export const VERSION = 1;

/** The numbers are these, then those of each cell, in any order of the cells. */
export const GROUP_FIELDS = [
  "count",
  "outside",
  "far",
  "skipped",
  "badCounts",
  "badCount",
  "badCoordinates",
  "badCoordinate",
  "left",
  "bottom",
  "right",
  "top",
] as const;
export const CELL_FIELDS = [
  "cell",
  "reach",
  "cosMean",
  "cosSquares",
  "cosDoubt",
  "sinMean",
  "sinSquares",
  "sinDoubt",
] as const;

/** The last word of the numbers, so that a cut within them shows. */
export const END = "end";

/** Stands in for the extreme of no values. */
export const BEYOND = 1e308;

export interface Header {
  readonly map: MapSpec;
  readonly by: readonly string[];
  readonly lonlat: boolean;
}

/** Base 64 of JSON in ASCII, which no engine, driver or export has cause to escape. */
export function encodeHeader(header: Header): string {
  const escape = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return btoa(JSON.stringify(header).replace(/[^ -~]/g, escape));
}

export function decodeHeader(text: unknown): Header | undefined {
  try {
    const header = JSON.parse(atob(text as string)) as Header;
    return header.by.every((name) => typeof name === "string") ? header : undefined;
  } catch {
    return undefined;
  }
}

/** The result's columns for the labels: their own names, unless those are taken. Some engines ignore case. */
export function labelColumns(by: readonly string[]): string[] {
  const taken = [...COLUMNS, "__proto__"];
  return by.map((name) => {
    while (taken.includes(name.toLowerCase())) name += "_";
    taken.push(name.toLowerCase());
    return name;
  });
}

/** FNV-1a. */
export function hash(text: string): string {
  let state = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) state = Math.imul(state ^ text.charCodeAt(i), 0x01000193);
  return (state >>> 0).toString(16);
}
