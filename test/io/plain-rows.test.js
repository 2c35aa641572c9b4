// The scanner of ordinary rows against the general parser, and against Number().
import { readPoints } from "akme/io";
import { expect, test } from "vitest";
import { dayLabel } from "../../dist/io/values/date-text.js";
import { Gatherer } from "../../dist/io/gathering/gatherer.js";
import { readCsv } from "../../dist/io/table/csv.js";
import { Random } from "../../src/stats/random.ts";
import { many } from "../helpers.js";

function chance(seed) {
  const random = new Random(seed);
  const below = (count) => random.below(count);
  return {
    below,
    uniform: () => random.uniform(),
    pick: (items) => items[below(items.length)],
    digits: (count) => many(count, () => below(10)).join(""),
  };
}

/** What reading gives, and how many rows the scanner took. */
async function read(text, requests, options, { scanner, chunk = 65536 }) {
  const bytes = Buffer.from(text);
  async function* chunks() {
    for (let at = 0; at < bytes.length; at += chunk) yield bytes.subarray(at, at + chunk);
  }
  let [rows, scanned] = [undefined, 0];
  const sink = new Gatherer(
    options,
    () => requests,
    Infinity,
    (all) => (rows = all),
  );
  const addRows = sink.addRows.bind(sink);
  sink.addRows = scanner ? (some) => ((scanned += some.x.length), addRows(some)) : undefined;
  const notes = [];
  try {
    const found = await readCsv(chunks(), options, sink, notes);
    sink.flush();
    const columns = rows.columns.map((column) =>
      column.codes ? Array.from(column.codes, (code) => column.values[code]) : column,
    );
    // As JSON, thousands of values are compared quickly.
    const values = JSON.stringify(
      [rows.x, rows.y, rows.lines.toArray(), ...columns].map((list) => Array.from(list)),
    );
    return { scanned, result: { found, notes, values } };
  } catch (error) {
    return { scanned, result: { code: error.code, message: error.message } };
  }
}

/** A decimal of 19 digits just above or below the tie between two doubles, or at it. */
function nearTie({ below, digits }) {
  const odd = 2n ** 53n + 2n * BigInt(digits(15)) + 1n;
  const halvings = below(54);
  const exact = String(odd * 5n ** BigInt(halvings));
  const whole = exact.length - halvings;
  const kept = String(BigInt(exact.slice(0, 19)) + BigInt(below(3) - 1));
  return `${kept.slice(0, whole)}.${kept.slice(whole)}`;
}

test("numbers equal Number() to the bit", async () => {
  const random = chance(1);
  const { below, uniform, pick, digits } = random;
  const forms = [
    () => String(360 * uniform() - 180),
    () => (uniform() * 10 ** (below(12) - 4)).toPrecision(17),
    () => (uniform() * 10 ** (below(8) - 3)).toExponential(18),
    () => (180 * uniform() - 90).toFixed(below(10)),
    () => `${pick(["", "-", "+"])}${digits(1 + below(9))}.${digits(below(11))}`,
    () => `.${"0".repeat(below(6))}${digits(1 + below(17))}`,
    () => `${digits(1 + below(15))}${pick(["e", "E", "e-", "e+"])}${below(23)}`,
    () => nearTie(random),
  ];
  const hard = [
    "-0",
    "-0.0",
    "9007199254740993",
    "9999999999999999999",
    "18446744073709551617",
    "1e23",
    "4.9e-324",
    "0.1e-400",
  ];
  const rows = many(30000, (i) => many(3, () => (i % 500 === 499 ? pick(hard) : forms[i % forms.length]())));
  const text = `x,y,w\n${rows.map((row) => `${row}\n`).join("")}`;
  const { x, y } = await readPoints(text);
  expect(rows.filter(([a, b], i) => !Object.is(x[i], Number(a)) || !Object.is(y[i], Number(b)))).toEqual([]);
  const { scanned, result } = await read(text, [{ name: "w", kind: "number" }], {}, { scanner: true });
  const weights = JSON.parse(result.values)[3];
  expect(rows.filter((row, i) => weights[i] !== Number(row[2]))).toEqual([]);
  expect(scanned).toBeGreaterThan(0.9 * rows.length);
});

function timeForms({ below, pick, digits }) {
  const two = (count, first = 0) => String(first + below(count)).padStart(2, "0");
  const clock = () => `${two(24)}:${two(60)}:${two(60)}`;
  return [
    () => `2018-${two(2, 1)}-${two(9, 1)}T${clock()}${pick(["", "Z", `.${digits(3)}Z`, "+01:00"])}`,
    () => `${1 + below(2)}/${7 + below(9)}/2018 ${1 + below(12)}:${two(60)} ${pick(["AM", "PM"])}`,
    () => `${two(9, 1)}JAN201${below(3)}:${clock()}`,
    () => `Wed Jan ${two(9, 1)} ${clock()} CST 201${below(3)}`,
    () => `201801${two(9, 1)}T${two(24)}${two(60)}00+01:00`,
    () => `15174${digits(5)}${pick(["", digits(3), `.${digits(2)}`])}`,
    () => `4313${below(9)}.${digits(2)}`,
  ];
}

/** A table in some dialect, most of whose rows are ordinary. Every third has a fault too. */
function messyTable(seed) {
  const random = chance(seed);
  const { below, uniform, pick } = random;
  const delimiter = pick([",", ",", ";", "\t", "|", " "]);
  const mark = delimiter === ";" || below(6) === 0 ? "," : ".";
  const quoteAll = below(4) === 0;
  const cell = (text) =>
    quoteAll || text.includes(delimiter) || /^"|\n/.test(text) || (delimiter === " " && text === "")
      ? `"${text.replaceAll('"', '""')}"`
      : text;
  const number = (size) => (size * (uniform() - 0.3)).toFixed(1 + below(12)).replace(".", mark);
  const sometimes = (odd, usual) => (below(40) === 0 ? pick(odd) : usual);
  const time = pick(timeForms(random));
  const rows = many(700, (i) => [
    sometimes(["Mean", "SD", "Total", "summer", "Min"], String(i)),
    sometimes(["", "NA", "-9999", " 7 ", "1e1", "−3", "+2"], number(90)),
    sometimes(["a, b", 'say "hi"', "two\nlines", "", '5" pipe'], "note"),
    sometimes(["", "null", "-9999", "12"], number(60)),
    sometimes(
      ["Café €", " OAK ", "a;b", '"q"', "", "x".repeat(150), `long label number ${i}`],
      pick(["oak", "elm"]),
    ),
    time(),
    sometimes(["1e3", " 2"], number(5)),
  ]);
  if (seed % 3 === 0)
    rows[400 + below(200)][pick([1, 3, 6])] = pick([
      "1.2.3",
      "1e",
      "-",
      "4 x",
      "1e999",
      "0x10",
      "1,2,3",
      "e5",
    ]);
  const header = [
    pick(["", "id"]),
    ...pick([
      ["lon", "note", "lat"],
      ["x", "note", "y"],
      ["Lon (°W)", "note", "lat"],
    ]),
    "kind",
    "time",
    "w",
  ];
  const line = (row) => row.map(cell).join(delimiter);
  const lines = rows.map((row) =>
    sometimes(["", "  ", delimiter.repeat(6), line(header), "# a remark", line(row) + delimiter], line(row)),
  );
  const end = pick(["\n", "\r\n", "\r"]);
  return [line(header), ...lines].join(end) + pick(["", end]);
}

const REQUESTS = [
  { name: "kind", kind: "label" },
  { name: "kind", kind: "text" },
  { name: "time", kind: "day" },
  { name: "time", kind: "hour" },
  { name: "w", kind: "number" },
];

test("messy tables give the general parser's points, labels, notes and errors", async () => {
  let [scanned, sound] = [0, 0];
  for (let seed = 1; seed <= 30; seed++) {
    const text = messyTable(seed);
    const options = { missing: ["-9999"] };
    const general = await read(text, REQUESTS, options, { scanner: false });
    const quick = await read(text, REQUESTS, options, { scanner: true, chunk: seed % 2 ? 65536 : 1021 });
    expect(quick.result, `seed ${seed}`).toEqual(general.result);
    scanned += quick.scanned;
    if (general.result.found) sound++;
  }
  expect(sound).toBeGreaterThan(15);
  expect(scanned).toBeGreaterThan(300 * sound);
});

test("timestamps are cut to the day that each has when read alone", async () => {
  const random = chance(2);
  const times = many(6000, () => random.pick(timeForms(random))());
  for (const scanner of [true, false]) {
    const text = `x,y,time\n${times.map((time) => `1,2,${time}\n`).join("")}`;
    const { result } = await read(text, [{ name: "time", kind: "day" }], {}, { scanner });
    expect(JSON.parse(result.values)[3].join()).toBe(times.map(dayLabel).join());
  }
});

test("more labels than the scanner has keys stay distinct", async () => {
  const label = (i) => `id${(i * 7919) % 70001}`;
  const { columns } = await readPoints(`x,y,k\n${many(90000, (i) => `1,2,${label(i)}\n`).join("")}`, {
    columns: ["k"],
  });
  expect(columns.k.codes.findIndex((code, i) => columns.k.values[code] !== label(i))).toBe(-1);
});

test("tables that are read at the same time do not disturb each other", async () => {
  const table = (label) => `x,y,k\n${many(30000, (i) => `${i},2,${label}${i % 3}\n`).join("")}`;
  const both = await Promise.all(["a", "b"].map((label) => readPoints(table(label), { columns: ["k"] })));
  expect(both.map(({ columns, x }) => [columns.k.values, x.at(-1)])).toEqual([
    [["a0", "a1", "a2"], 29999],
    [["b0", "b1", "b2"], 29999],
  ]);
});
