// Text in an encoding that the file does not state. The bytes are from Python's codecs.
import { readPoints } from "akme/io";
import { describe, expect, test } from "vitest";
import { codes, expectRejection } from "../helpers.js";
import { bytesOf, zip } from "./format-files.js";

const around = (before, hex, after) =>
  Buffer.concat([Buffer.from(before), Buffer.from(hex, "hex"), Buffer.from(after)]);

describe.each([
  ["windows-1251", "сосна", "f1eef1ede0"],
  ["shift_jis", "樫の木", "8a7e82cc96d8"],
  ["shift_jis", "カシ", "834a8356"],
  ["gbk", "松树", "cbc9caf7"],
  ["big5", "松樹", "aa51bef0"],
  ["euc-kr", "소나무", "bcd2b3aab9ab"],
])("%s %s", (encoding, word, hex) => {
  test("gets a warning that gives the remedy, which works", async () => {
    const file = around("x,y,k\n1,2,", hex, "\n");
    const [warning] = (await readPoints(file)).warnings;
    expect(warning).toMatchObject({ code: "doubtful-encoding", message: expect.stringContaining(encoding) });
    expect(warning.parts).toContainEqual(expect.objectContaining({ option: "encoding" }));
    const { columns, warnings } = await readPoints(file, { encoding, columns: ["k"] });
    expect([columns.k.values, warnings]).toEqual([[word], []]);
  });

  test("is named as a cause of a missing column", () =>
    expectRejection(
      readPoints(around("x,y,", hex, "\n1,2,a\n"), { columns: [word] }),
      "column-not-found",
      /not UTF-8.*`encoding`/,
    ));
});

test("Western text gets only a note", async () => {
  const table = await readPoints(Buffer.from("x,y,k\n1,2,Größe\n1,2,ação à 5 °C\n", "latin1"));
  expect([table.warnings, table.notes.at(-1)]).toEqual([[], expect.stringMatching(/encoding.*Windows-1252/)]);
});

test("a .dbf file gets the warning too", async () => {
  const dbf = bytesOf("trees.dbf");
  dbf.write("e4f3e1", dbf.indexOf("oak"), "hex");
  const table = await readPoints(zip({ "a.shp": bytesOf("trees.shp"), "a.dbf": dbf }));
  expect(codes(table)).toEqual(["doubtful-encoding"]);
});

test("a binary file of no known format is called binary", () =>
  expectRejection(
    readPoints("abcdefgh\0ijklmnop"),
    "unreadable-file",
    /binary, and in no format that can be read/,
  ));
