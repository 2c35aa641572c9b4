// The time of day in a date, as it is written: a zone never moves it.
import { timeText } from "./date-text.js";

const DAY = 86400;
const WITH_COLONS = /^(?:T|:|,? (?:at )?)(\d{1,2})(?::(\d\d))?(?::(\d\d(?:[.,]\d+)?))? ?(?:([ap])\.?m\b)?/i;
const COMPACT = /^(?:T|(?:19|20)\d{6}(?=\d{2,6}$))(\d\d)(\d\d)?(\d\d)?(?![:\d])/i;

/** Digits alone: a spreadsheet's serial number, or Unix time in seconds or milliseconds. */
function fromNumber(text: string): number | undefined {
  const digits = /^(\d+)(\.\d+)?$/.exec(text)?.[1].length;
  if (digits === 5) return Math.min(DAY - 1, Math.round((Number(text) % 1) * DAY));
  if (digits === 9 || digits === 10) return Number(text) % DAY;
  return digits === 12 || digits === 13 ? (Number(text) / 1000) % DAY : undefined;
}

/** Seconds since midnight, from a date with a time or from a time alone. */
export function secondsOfDay(text: string): number | undefined {
  const time = timeText(text) ?? text;
  const match = COMPACT.exec(time) ?? WITH_COLONS.exec(time);
  if (!match) return fromNumber(text);
  const [hour, minute, second] = match.slice(1, 4).map((part = "0") => Number(part.replace(",", ".")));
  const half = match[4]?.toLowerCase();
  if (hour > (half ? 12 : 24)) return undefined;
  return 3600 * (half ? (hour % 12) + (half === "p" ? 12 : 0) : hour % 24) + 60 * minute + second;
}

/** The hour of the day, from "00" to "23". */
export function hourLabel(text: string): string | undefined {
  const seconds = secondsOfDay(text);
  return seconds === undefined ? undefined : String(Math.floor(seconds / 3600) % 24).padStart(2, "0");
}
