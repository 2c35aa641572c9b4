// What databases, spreadsheets and languages write where there is no label.

/** Na and Nan are also an element and a name, so those two keep their case. */
const SURE = /^(NA|NaN|nan|NAN|NaT|\\N)$/;
const SURE_IN_ANY_CASE =
  /^([(<[]?(null|n\/a)[)>\]]?|<(na|nil)>|\((blank|empty|leer|vide)\)|undefined|#(n\/a|na|nv|null!|value!|ref!|div\/0!|num!|name\?|error!)|err:\d{3})$/i;
/** These can also be one of two groups, as "None" is beside "Treated", and "-" beside "+". */
const LIKELY = /^(None|nil|na|-{1,3}|[–—.?])$/;

export function isNoLabel(value: string): boolean {
  return value === "" || SURE.test(value) || SURE_IN_ANY_CASE.test(value);
}

/** For each of a column's distinct values, whether it means that there is no label. */
export function missingLabels(values: readonly string[]): boolean[] {
  const others = values.filter((value) => !isNoLabel(value) && !LIKELY.test(value));
  return values.map((value) => isNoLabel(value) || (others.length >= 2 && LIKELY.test(value)));
}
