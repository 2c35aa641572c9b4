// Dates are read as written: a time or a zone after one never moves it to another day.
import { AkmeError, quote } from "../errors.js";
import { choice } from "../options.js";
import { Dictionary, WEEKDAYS, placeOf } from "./labels.js";
import type { Labels } from "./labels.js";
import { missingTest } from "./numbers.js";

export type DateUnit = "day" | "weekday" | "month" | "year";
export type DateOrder = "dmy" | "mdy" | "ymd";
export const DATE_UNITS: readonly DateUnit[] = ["day", "weekday", "month", "year"];

/** Year, month and day, as far as the text has them. */
type Parts = number[];

const MONTHS = [
  "january",
  "february",
  "march",
  "april",
  "may",
  "june",
  "july",
  "august",
  "september",
  "october",
  "november",
  "december",
];
const TIME =
  /(?:T|,? (?:at )?)\d{1,2}(?::\d\d){1,2}(?:[.,]\d+)?(?: ?[ap]\.?m\.?)?(?: ?(?:[a-z]{1,5}\b)?(?:[+-]\d\d:?(?:\d\d)?)?)(?: \(.*\))?|T\d{4,6}\S*$/i;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
/** Day 0 of spreadsheet serial numbers, for dates from March 1900. */
const SERIAL_EPOCH = Date.UTC(1899, 11, 30);

/** Two-digit years are 1969 to 2068, as in POSIX. */
function fullYear(text: string): number {
  return text.length === 4
    ? Number(text)
    : text.length === 2
      ? Number(text) + (Number(text) < 69 ? 2000 : 1900)
      : NaN;
}

function isReal([year, month = 1, day = 1]: Parts): boolean {
  return (
    year >= 1000 &&
    month >= 1 &&
    month <= 12 &&
    new Date(Date.UTC(year, month - 1, day)).getUTCDate() === day &&
    day <= 31
  );
}

/** A date without its time, read in one order. The order matters only where the text leaves it open. */
function parse(text: string, order: DateOrder): Parts | undefined {
  let parts: Parts | undefined;
  const words = text
    .toLowerCase()
    .replace(/^(\d+)([a-z]{3})(\d+)$/, "$1 $2 $3")
    .replace(/(\d)(?:st|nd|rd|th)\b/, "$1")
    .split(/[ ,./-]+/)
    .filter(Boolean);
  const named = words.findIndex((word) => word.length >= 3 && MONTHS.some((month) => month.startsWith(word)));
  const month = MONTHS.findIndex((name) => name.startsWith(words[named])) + 1;
  const [a, b, c, ...extra] = words.filter((_, i) => i !== named);
  if (extra.length > 0 || !a || ![a, b, c].every((word = "0") => /^\d+$/.test(word))) return undefined;

  if (named >= 0) {
    if (!c)
      parts = !b
        ? a.length === 4
          ? [+a, month]
          : undefined
        : a.length === 4
          ? [+a, month, +b]
          : [fullYear(b), month, +a];
  } else if (/^\d{5}(\.\d+)?$/.test(text)) {
    const date = new Date(SERIAL_EPOCH + Number(a) * 86_400_000);
    parts = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
  } else if (!b) {
    parts = /^(\d{4})(\d\d)?(\d\d)?$/.exec(a)?.slice(1).filter(Boolean).map(Number);
  } else if (!c) {
    parts = a.length === 4 ? [+a, +b] : b.length === 4 ? [+b, +a] : undefined;
  } else if (a.length === 4 || (order === "ymd" && c.length < 4)) {
    parts = [fullYear(a), +b, +c];
  } else if (order !== "ymd") {
    parts = order === "dmy" ? [fullYear(c), +b, +a] : [fullYear(c), +a, +b];
  }
  return parts && isReal(parts) ? parts : undefined;
}

function format(parts: Parts, unit: DateUnit): string | undefined {
  const needed = unit === "year" ? 1 : unit === "month" ? 2 : 3;
  if (parts.length < needed) return undefined;
  if (unit === "weekday")
    return WEEKDAYS[(new Date(Date.UTC(parts[0], parts[1] - 1, parts[2])).getUTCDay() + 6) % 7];
  return parts
    .slice(0, needed)
    .map((part) => String(part).padStart(2, "0"))
    .join("-");
}

/**
 * Replaces dates by their day ("2018-01-31"), weekday ("Wed"), month ("2018-01") or year. Whether day or month comes
 * first is found from the whole column; if that leaves it open, `order` must say.
 *
 * @example cutDates(table.columns.Date, "weekday")
 */
export function cutDates(column: Labels, unit: DateUnit, order?: DateOrder): Labels {
  if (!column?.codes)
    throw new AkmeError("invalid-argument", `cutDates takes a column of a table, not ${quote(column)}.`);
  choice("unit", unit ?? null, DATE_UNITS);
  const days = new Dictionary();
  const dayOf = column.values.map((text) =>
    days.code(text.slice(0, 200).replace(TIME, "").replace(WEEKDAY, "")),
  );
  const isMissing = missingTest({});
  const fault = (day: number, cause: string) => {
    const value = dayOf.indexOf(day);
    return `${placeOf(column.origin, column.codes.indexOf(value))}, column ${quote(column.name)}: ${quote(column.values[value])} ${cause}`;
  };

  const orders: DateOrder[] =
    order === undefined ? ["dmy", "mdy"] : [choice("order", order, ["dmy", "mdy", "ymd"])];
  const readings = orders.map((each) =>
    days.values.map((text) => (isMissing(text) ? [] : parse(text, each))),
  );
  const sound = readings.filter((reading) => reading.every(Boolean)) as Parts[][];
  if (sound.length === 0) {
    const hopeless = days.values.findIndex((_, day) => readings.every((reading) => !reading[day]));
    if (hopeless >= 0)
      throw new AkmeError(
        "unreadable-value",
        fault(hopeless, `is not a date${order ? ` in the order ${order}` : ""}.`),
      );
    const [monthFirst, dayFirst] = readings.map((reading) => reading.indexOf(undefined));
    throw new AkmeError(
      "unreadable-value",
      fault(monthFirst, `has the month first, but ${quote(days.values[dayFirst])} has the day first.`),
    );
  }
  const cuts = sound.map((reading) =>
    reading.map((parts) => (parts.length === 0 ? "" : format(parts, unit))),
  );
  const short = cuts[0].indexOf(undefined);
  if (short >= 0) throw new AkmeError("unreadable-value", fault(short, `does not tell the ${unit}.`));
  // Dots are written day first everywhere.
  const open = cuts[0].findIndex(
    (cut, day) => cuts.length > 1 && cut !== cuts[1][day] && !days.values[day].includes("."),
  );
  if (open >= 0) {
    throw new AkmeError(
      "ambiguous-input",
      fault(open, "may have the day or the month first. Say which (--date-order dmy or --date-order mdy)."),
    );
  }
  const result = new Dictionary();
  const codeOf = cuts[0].map((cut = "") => result.code(cut));
  return {
    name: `${column.name}:${unit}`,
    values: result.values,
    codes: column.codes.map((code) => codeOf[dayOf[code]]),
  };
}
