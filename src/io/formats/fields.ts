// Nested fields, named by dotted paths.
import { isList } from "../../errors.js";

export type Fields = Record<string, unknown>;

export const MAX_FIELDS = 10_000;
/** An object that lies deeper, or under a longer name, is one value. */
const MAX_PATH = 8;
const MAX_NAME_LENGTH = 500;

/** Whether a value is an object of fields, and not a list, a date or the like. */
export function isFields(value: unknown): value is Fields {
  return (
    typeof value === "object" && !isList(value) && Object.prototype.toString.call(value) === "[object Object]"
  );
}

/** Visits each field. A nested object comes after its own fields. */
export function eachField(
  fields: Fields,
  visit: (name: string, value: unknown) => void,
  prefix = "",
  parents: readonly Fields[] = [],
): void {
  for (const key in fields) {
    const value = fields[key];
    const shallow = parents.length < MAX_PATH && prefix.length + key.length < MAX_NAME_LENGTH;
    if (shallow && isFields(value) && value !== fields && !parents.includes(value))
      eachField(value, visit, `${prefix}${key}.`, [...parents, fields]);
    visit(prefix + key, value);
  }
}

/** The value at a dotted path. A key may hold dots itself. */
export function fieldAt(fields: unknown, path: string): unknown {
  if (typeof fields !== "object" || fields === null) return undefined;
  const own = (fields as Fields)[path];
  // Every object inherits functions such as `constructor`.
  if (own !== undefined && typeof own !== "function") return own;
  for (let dot = path.indexOf("."); dot >= 0; dot = path.indexOf(".", dot + 1)) {
    const value = fieldAt((fields as Fields)[path.slice(0, dot)], path.slice(dot + 1));
    if (value !== undefined) return value;
  }
  return undefined;
}
