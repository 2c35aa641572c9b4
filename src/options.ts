import { AkmeError, isList, plural, quote } from "./errors.js";
import { option, say } from "./message.js";

/** Refuses anything but an object whose keys are all known. */
export function checkKeys(options: unknown, known: readonly string[], owner: string): void {
  if (typeof options !== "object" || options === null || isList(options)) {
    throw new AkmeError(
      "invalid-option",
      `The options of ${owner} must be an object, not ${quote(options)}.`,
    );
  }
  for (const key in options) {
    if (known.includes(key) || (options as Record<string, unknown>)[key] === undefined) continue;
    const guess = known.find((name) => looksLike(name.toLowerCase(), key.toLowerCase()));
    const hint = guess ? `Did you mean "${guess}"?` : `It takes ${known.join(", ")}.`;
    throw new AkmeError("unknown-option", `${owner} has no option ${quote(key)}. ${hint}`);
  }
}

/** Whether two words differ only in one run of at most two letters. */
function looksLike(a: string, b: string): boolean {
  const shorter = Math.min(a.length, b.length);
  let same = 0;
  while (same < shorter && a[same] === b[same]) same++;
  for (let back = 1; same < shorter && a.at(-back) === b.at(-back); back++) same++;
  return same > 2 && Math.max(a.length, b.length) - same <= 2;
}

export function badOption(name: string, expected: string, value: unknown): AkmeError {
  return new AkmeError("invalid-option", `${name} must be ${expected}, not ${quote(value)}.`);
}

/** One of `choices`; the first is the default. */
export function choice<T extends string>(name: string, value: T | undefined, choices: readonly T[]): T {
  if (value === undefined) return choices[0];
  if (choices.includes(value)) return value;
  throw badOption(name, `one of ${choices.map((item) => quote(item)).join(", ")}`, value);
}

export function flag(name: string, value: boolean | undefined): boolean {
  if (value === undefined || typeof value === "boolean") return value === true;
  throw badOption(name, "true or false", value);
}

export function integer(name: string, value: unknown, least: number, most: number): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= most) return value;
  throw badOption(name, `a whole number from ${least} to ${most}`, value);
}

export function positive(name: string, value: unknown): number {
  if (typeof value === "number" && value > 0 && value < Infinity) return value;
  throw badOption(name, "a positive number", value);
}

/** A significance level or error rate. */
export function level(name: string, value: unknown): number {
  if (typeof value === "number" && value > 0 && value < 1) return value;
  throw badOption(name, "a number between 0 and 1", value);
}

export function seedOf(value: unknown = 1): number {
  return integer("seed", value, 0, Number.MAX_SAFE_INTEGER);
}

export function callback<T>(name: string, value: T): T {
  if (value === undefined || typeof value === "function") return value;
  throw badOption(name, "a function", value);
}

export function checkArray(value: unknown, expected: string): void {
  if (!Array.isArray(value)) throw new AkmeError("invalid-argument", `${expected}, not ${quote(value)}.`);
}

/** An option that has a list for each of `count` patterns. A null among them becomes undefined. */
export function listForEach<T>(
  name: string,
  lists: readonly (T | null)[] | undefined,
  count: number,
): (T | undefined)[] | undefined {
  if (lists === undefined) return undefined;
  if (
    Array.isArray(lists) &&
    lists.length === count &&
    lists.every((list) => list === undefined || typeof list === "object")
  )
    return Array.from(lists, (list) => list ?? undefined);
  throw badOption(name, `an array of ${plural(count, "list")}, one for each pattern`, lists);
}

/** Refuses, by name, options that a function cannot honour. */
export function refuse(options: object, names: readonly string[], owner: string, remedy: string): void {
  const given = names.find(
    (name) => ((options as Record<string, unknown> | null)?.[name] ?? false) !== false,
  );
  if (given)
    throw new AkmeError("invalid-option", say`${owner} cannot allow for ${option(given)}. ${remedy}`);
}
