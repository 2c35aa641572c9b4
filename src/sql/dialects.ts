// What the engines spell differently. In all SQL of this folder, @ starts a name of the statement's own.

/** Expressions by the names that they are given. */
export type Columns = Record<string, string>;
/** A small table of constants, column by column. */
export type Constants = Record<string, readonly number[]>;
/** New columns, or a product of every row with a table of constants. `settled` columns are numbers that later steps use often. */
export type Step = { define: Columns; settled?: true } | { times: Constants };

export interface Dialect {
  quote(name: string): string;
  toDouble(value: string): string;
  readonly nan: string;
  /** Takes some columns of a source, applies the steps, and aggregates where the data lives. */
  scan(source: string, columns: Columns, steps: Step[], keys: string[], aggregates: Columns): string;
  apply(rows: string, step: Step): string;
  /** The `keys` and the `kept` columns, and the `taken` values of the row that has the top `score` among those with its keys. */
  withBest(rows: string, keys: string[], kept: string[], score: string, taken: Columns): string;
  /** The `keys` and the `kept` columns in order of the keys, with each row's number as @row and their count as @rows. */
  numbered(rows: string, keys: string[], kept: string[]): string;
  /** Numbers or texts as one text, with spaces between them. */
  words(values: string[]): string;
  /** The aggregate that does the same. */
  allWords(value: string): string;
  /** A backslash and a double quote after some plain text. */
  withMarks(text: string): string;
}

/** With an exponent, so that no engine takes it for an integer, and none but PostgreSQL, which converts it, for a decimal. */
export function double(value: number): string {
  return value < 0 ? `(${value.toExponential()})` : value.toExponential();
}

function named(columns: Columns): string[] {
  return Object.entries(columns).map(([name, value]) => `${value} AS @${name}`);
}

export function select(items: string[], from: string, rest = ""): string {
  return `SELECT ${items.join(",\n  ")}\nFROM ${from}${rest && `\n${rest}`}`;
}

export const nested = (rows: string) => `(${rows}) AS @step`;

export function grouped(rows: string, keys: string[], aggregates: Columns): string {
  return select([...keys, ...named(aggregates)], nested(rows), `GROUP BY ${keys.join(", ")}`);
}

/** `fence` ends each step. Without one, PostgreSQL would work out a column afresh for every use of it. */
function standard(fence: string): Dialect {
  const toDouble = (value: string) => `CAST(${value} AS DOUBLE PRECISION)`;
  function apply(rows: string, step: Step): string {
    if ("define" in step) return select(["*", ...named(step.define)], nested(rows), fence);
    const columns = Object.values(step.times);
    const values = columns[0].map((_, i) => {
      const cells = columns.map((column) => double(column[i]));
      return `(${(i === 0 ? cells.map(toDouble) : cells).join(", ")})`;
    });
    const names = Object.keys(step.times).map((name) => `@${name}`);
    return select(
      ["*"],
      nested(rows),
      `CROSS JOIN (VALUES ${values.join(",\n  ")}) AS @each (${names.join(", ")})`,
    );
  }
  return {
    quote: (name) => `"${name.replaceAll('"', '""')}"`,
    toDouble,
    nan: toDouble("'NaN'"),
    apply,
    scan: (source, columns, steps, keys, aggregates) =>
      grouped(steps.reduce(apply, select(named(columns), source)), keys, aggregates),
    withBest(rows, keys, kept, score, taken) {
      const firsts = Object.entries(taken).map(
        ([name, value]) => `first_value(${value}) OVER @best AS @${name}`,
      );
      const window = `WINDOW @best AS (PARTITION BY ${keys.join(", ")} ORDER BY ${score} DESC)`;
      return select([...keys, ...kept, ...firsts], nested(rows), window);
    },
    numbered(rows, keys, kept) {
      const numbers = { row: `row_number() OVER (ORDER BY ${keys.join(", ")})`, rows: "count(*) OVER ()" };
      return select([...keys, ...kept, ...named(numbers)], nested(rows));
    },
    words: (values) => `concat_ws(' ', ${values.join(", ")})`,
    allWords: (value) => `string_agg(${value}, ' ')`,
    withMarks: (text) => `'${text}' || chr(92) || chr(34)`,
  };
}

function arrayJoin(constants: Constants, repeated: Columns = {}): string {
  const [{ length }] = Object.values(constants);
  const arrays = [
    ...Object.entries(constants).map(([name, values]) => `[${values.map(double).join(", ")}] AS @${name}`),
    ...Object.entries(repeated).map(
      ([name, value]) => `arrayResize(emptyArrayFloat64(), ${length}, toFloat64(${value})) AS @${name}`,
    ),
  ];
  return `ARRAY JOIN ${arrays.join(",\n  ")}`;
}

const unpacked = (columns: string[]) =>
  columns.map((column, i) => `tupleElement(@item, ${i + 1}) AS ${column}`);

/** Old servers have no window functions, so rows are gathered into an array and spread out again. */
const clickhouse: Dialect = {
  quote: (name) => `\`${name.replace(/[\\`]/g, "\\$&")}\``,
  toDouble: (value) => `toFloat64(${value})`,
  nan: "nan",
  apply: (rows, step) =>
    "define" in step
      ? select(["*", ...named(step.define)], nested(rows))
      : select(
          ["*", ...Object.keys(step.times).map((name) => `@${name}`)],
          nested(rows),
          arrayJoin(step.times),
        ),
  // One flat SELECT: shards aggregate only in the query that names the Distributed table. The server writes out an alias
  // at every use, and soon meets its limit on a query's size, so settled columns pass through the ARRAY JOIN.
  scan(source, columns, steps, keys, aggregates) {
    const tables = steps.flatMap((step) => ("times" in step ? [step.times] : []));
    const [definitions, settled] = [[columns], {}];
    for (const step of steps) {
      if ("times" in step) continue;
      if (step.settled && tables.length > 0) Object.assign(settled, step.define);
      else definitions.push(step.define);
    }
    const joins = tables.map((constants) => arrayJoin(constants, settled));
    const rest = [...joins, `GROUP BY ${keys.join(", ")}`].join("\n");
    return `WITH ${definitions.flatMap(named).join(",\n  ")}\n${select([...keys, ...named(aggregates)], source, rest)}`;
  },
  withBest(rows, keys, kept, score, taken) {
    const best = Object.entries(taken).map(([name, value]) => [name, `argMax(${value}, ${score})`]);
    const gathered = grouped(rows, keys, {
      items: `groupArray(tuple(${kept.join(", ")}))`,
      ...Object.fromEntries(best),
    });
    const items = [...keys, ...unpacked(kept), ...best.map(([name]) => `@${name}`)];
    return select(items, nested(gathered), "ARRAY JOIN @items AS @item");
  },
  numbered(rows, keys, kept) {
    const columns = [...keys, ...kept];
    const sorted = select(columns, nested(rows), `ORDER BY ${keys.join(", ")}`);
    const gathered = select(
      named({ items: `groupArray(tuple(${columns.join(", ")}))`, rows: "count()" }),
      nested(sorted),
    );
    const spread = "ARRAY JOIN @items AS @item, arrayEnumerate(@items) AS @row";
    return select([...unpacked(columns), "@row", "@rows"], nested(gathered), spread);
  },
  words: (values) => `concat(${values.map((value) => `toString(${value})`).join(", ' ', ")})`,
  allWords: (value) => `arrayStringConcat(groupArray(${value}), ' ')`,
  withMarks: (text) => `'${text}\\\\"'`,
};

export const DIALECTS = { duckdb: standard(""), postgres: standard("OFFSET 0"), clickhouse };
