// How observations are written down, and what a later release may change in them.

const RELATIVE = 1e-9;
const ABSOLUTE = 1e-12;

/** Numbers in `value` must stay the same to the last bit. */
export const exactly = (value) => ({ $exactly: value });

/** A set that later releases may add to. */
export const holding = (items) => ({ $holding: [...new Set(items)].sort() });

/** What a call gives, or the code of its refusal. */
export async function attempt(action) {
  try {
    return await action();
  } catch (error) {
    return { thrown: error.name, code: error.code };
  }
}

/** A value as JSON can hold it, without any wording. */
export function plain(value, exact = false) {
  if (typeof value === "number") {
    if (!Number.isFinite(value)) return String(value);
    return exact || Number.isInteger(value) ? value : Number(value.toPrecision(12));
  }
  if (typeof value === "function") return "function";
  if (value === undefined) return "undefined";
  if (value === null || typeof value !== "object") return value;
  if (Array.isArray(value)) return value.map((item) => plain(item, exact));
  if (ArrayBuffer.isView(value)) return { [value.constructor.name]: plain(Array.from(value), exact) };

  const field = (name, item) => {
    if (name === "message") return typeof item;
    if (name === "notes") return holding(item.map((note) => typeof note));
    if (name === "warnings" && Array.isArray(item))
      return holding(item.map(({ code, message }) => (typeof message === "string" ? code : "no message")));
    const resampled = name === "pValue" && value.resample !== undefined;
    return resampled ? { $exactly: item } : plain(item, exact || name === "$exactly");
  };
  const present = Object.entries(value).filter(([, item]) => item !== undefined);
  return Object.fromEntries(present.map(([name, item]) => [name, field(name, item)]));
}

/** Each place where `found` breaks with `recorded`. Objects and sets may grow; lists keep their length and order. */
export function breaches(recorded, found, path = "", exact = false) {
  const breach = (was, is) => [
    `${path}: was ${JSON.stringify(was)}, is ${JSON.stringify(is)?.slice(0, 200)}`,
  ];
  if (typeof recorded === "number" && typeof found === "number" && !exact) {
    return Math.abs(found - recorded) <= RELATIVE * Math.abs(recorded) + ABSOLUTE
      ? []
      : breach(recorded, found);
  }
  if (recorded === null || typeof recorded !== "object")
    return recorded === found ? [] : breach(recorded, found);
  if (found === null || typeof found !== "object") return breach("an object", found);
  if (recorded.$holding) {
    const kept = recorded.$holding.every((item) => found.$holding?.includes(item));
    return kept ? [] : breach(recorded.$holding, found.$holding);
  }
  if (Array.isArray(recorded) && (!Array.isArray(found) || found.length !== recorded.length))
    return breach(`a list of ${recorded.length}`, found);
  return Object.entries(recorded).flatMap(([name, item]) =>
    breaches(item, found[name], `${path}/${name}`, exact || name === "$exactly"),
  );
}
