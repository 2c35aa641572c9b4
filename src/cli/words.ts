// Numbers and the library's warnings, as the command words them.
import type { Warning } from "../errors.js";
import { brief, shorten } from "../plot/markup.js";

/** A positive number from its natural log, so that it neither underflows nor overflows. */
export function fromLog(log: number, digits = 3): string {
  if (Math.abs(log) < 690)
    return digits === 3 ? brief(Math.exp(log)) : String(Number(Math.exp(log).toPrecision(digits)));
  const exponent = Math.floor(log / Math.LN10);
  return `${Math.min(9.9, 10 ** (log / Math.LN10 - exponent)).toFixed(1)}e${exponent}`;
}

export function someOf(items: readonly string[], most = 12): string {
  return (
    items
      .slice(0, most)
      .map((item) => shorten(item, 200))
      .join(", ") + (items.length > most ? `, and ${items.length - most} more` : "")
  );
}

/** Names flags where the library names options, and groups by their labels. */
export function inFlags({ code, message }: Warning, labels: readonly string[]): Warning {
  const reworded = message
    .replace('variance: "pooled"', "--variance pooled")
    .replace('resample: { method: "permutation" }', "--resample permutation")
    .replace(
      /^(?:Pattern|Group) (a|b|\d+)(?=:)/,
      (whole, name) => labels[name === "a" ? 0 : name === "b" ? 1 : Number(name)] ?? whole,
    );
  return { code, message: reworded };
}
