import type { FeatureMap } from "../embedding/feature-map.js";
import { nested, select } from "./dialects.js";
import type { Columns } from "./dialects.js";
import { exactTerms } from "./exact.js";
import { COLUMNS, STAMP, VERSION, encodeHeader, hash, labelColumns } from "./format.js";
import { gridTerms } from "./grid.js";
import { checkMap, checkOptions } from "./options.js";
import type { QueryOptions } from "./options.js";
import { pointSteps } from "./points.js";
import type { Scan } from "./terms.js";
import { groupTotals } from "./totals.js";

/** A start for the statement's own names that none of the caller's has. */
function freePrefix(names: readonly string[]): string {
  let prefix = "k_";
  while (names.some((name) => name.toLowerCase().startsWith(prefix))) prefix = `k${prefix}`;
  return prefix;
}

/**
 * One read-only SQL statement that embeds each group of a table's rows. It returns a row for each group.
 *
 * @example
 * const sql = embeddingQuery(map, { dialect: "postgres", table: "trips", x: "x", y: "y", by: ["city"] });
 * const groups = embeddingsFromRows(map, (await client.query(sql)).rows);
 */
export function embeddingQuery(map: Pick<FeatureMap, "spec">, options: QueryOptions): string {
  const checked = checkMap(map, "embeddingQuery");
  const query = checkOptions(checked, options);
  const { dialect, source, x, y, by, count } = query;

  // The caller's text is held back as {0}, {1}, … and put in last, so that nothing in it is ever taken for a mark.
  const held: string[] = [];
  const hold = (text: string) => `{${held.push(text) - 1}}`;
  const name = (text: string) => hold(dialect.quote(text));
  const number = (column: string) => `coalesce(${dialect.toDouble(name(column))}, ${dialect.nan})`;

  const columns: Columns = { rawx: number(x), rawy: number(y) };
  if (count !== undefined) columns.rawcount = number(count);
  by.forEach((column, i) => (columns[`label${i}`] = name(column)));
  const keys = by.map((_, i) => `@label${i}`);
  // Without labels, all rows get the same one, but only once they have been summed.
  const labels = by.length > 0 ? keys : ["@whole"];
  const from = "table" in source ? source.table.map(name).join(".") : nested(`\n${hold(source.subquery)}\n`);
  const scan: Scan = (steps, more, aggregates) => {
    const rows = dialect.scan(
      from,
      columns,
      [...pointSteps(checked, query), ...steps],
      [...keys, ...more],
      aggregates,
    );
    return by.length > 0 ? rows : dialect.apply(rows, { define: { whole: "'all'" } });
  };
  const terms = (query.exact ? exactTerms : gridTerms)(checked, query, scan, labels);
  const groups = dialect.numbered(groupTotals(dialect, terms, labels), labels, ["@sums"]);

  const header = encodeHeader({ map: checked.spec, by, lonlat: query.centre !== undefined });
  const values = [
    dialect.withMarks(`${STAMP}:${VERSION}:${hash([header, groups, ...held].join())}:`),
    "@row",
    "@rows",
    `CASE WHEN @row = 1 THEN '${header}' ELSE '' END`,
    "@sums",
  ];
  const items = [
    ...COLUMNS.map((column, i) => `${values[i]} AS ${column}`),
    ...labelColumns(by).map((column, i) => `${labels[i]} AS ${name(column)}`),
  ];
  const prefix = freePrefix([x, y, ...by, count ?? "", ...("table" in source ? source.table : [])]);
  return select(items, nested(groups), "ORDER BY akme_row").replace(/@|\{(\d+)\}/g, (_, index?: string) =>
    index === undefined ? prefix : held[Number(index)],
  );
}
