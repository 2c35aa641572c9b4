import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { deserializeEmbedding, featureMap, randomFourierMap, serializeEmbedding } from "akme";
import { expect, test } from "vitest";
import { UNIT, expectError, expectSameEmbedding, fixture, points } from "../helpers.js";

const embedding = featureMap({ window: UNIT, crs: "Gauß–Krüger" }).embed(points(100, 1));
const bytes = serializeEmbedding(embedding);
const stored = (name) =>
  deserializeEmbedding(readFileSync(new URL(`../fixtures/${name}.akme`, import.meta.url)));
// A gzip file ends with the CRC-32 and the length of its content.
const checksum = (data) => gzipSync(data).subarray(-8).readUInt32LE(0);

test("a round trip is exact, from any view of the bytes", () => {
  const shifted = new Uint8Array([9, 9, 9, ...bytes]).subarray(3);
  for (const data of [bytes, bytes.buffer, shifted]) expect(deserializeEmbedding(data)).toEqual(embedding);
});

test("the bytes are laid out as documented", () => {
  const buffer = Buffer.from(bytes);
  const start = 16 + buffer.readUInt32LE(8);
  expect([buffer.toString("latin1", 0, 4), buffer.readUInt32LE(4), buffer.readUInt32LE(12)]).toEqual([
    "AKME",
    1,
    96,
  ]);
  expect(JSON.parse(buffer.toString("utf8", 16, start))).toMatchObject({
    count: 100,
    map: { kind: "radial", roots: 4 },
  });
  expect([buffer.readDoubleLE(start), buffer.readDoubleLE(start + 8 * 96)]).toEqual([
    embedding.mean[0],
    embedding.variance[0],
  ]);
  expect(buffer.readUInt32LE(start + 16 * 96)).toBe(checksum(buffer.subarray(0, -4)));
});

test("format 1 opens whole, with a radial map", () => {
  const { mean, variance } = fixture("independent").embeddings[2];
  const found = stored("format-1-radial");
  expectSameEmbedding(found, { count: 150, mean, variance });
  const window = [
    [0, 0],
    [1, 0],
    [0, 1],
  ];
  expect(found.map).toEqual({
    kind: "radial",
    dimensions: 2,
    sigmas: [1 / 16, 1 / 8, 1 / 4],
    directions: 4,
    roots: 4,
    crs: "local grid",
    window,
  });
});

test("format 1 opens whole, with a random Fourier map whose seed still gives the same features", () => {
  const map = randomFourierMap({ window: [0, 0, 0, 1, 1, 10], scales: [1, 1, 0.1], directions: 4, seed: 7 });
  const found = stored("format-1-fourier");
  expectSameEmbedding(
    found,
    map.embed([
      [0.1, 0.2, 3],
      [0.7, 0.4, 5],
      [0.3, 0.9, 11],
    ]),
  );
  expect(found).toMatchObject({ map: map.spec, outside: 1, bounds: [0.1, 0.2, 3, 0.7, 0.9, 11] });
});

test("every changed byte and every cut is refused", () => {
  for (let at = 0; at < bytes.length; at++) {
    const code = at >= 4 && at < 8 ? "unsupported-version" : "damaged-data";
    expectError(() => deserializeEmbedding(bytes.with(at, bytes[at] ^ 16)), code);
    expectError(() => deserializeEmbedding(bytes.subarray(0, at)), "damaged-data");
  }
});

test("newer data says so", () => {
  expectError(() => deserializeEmbedding(bytes.with(4, 3)), "unsupported-version", /version 3.*Upgrade/);
});

test("nonsense under a good checksum is refused", () => {
  const buffer = Buffer.from(
    Buffer.from(bytes).toString("latin1").replace('"roots":4', '"roots":5'),
    "latin1",
  );
  buffer.writeUInt32LE(checksum(buffer.subarray(0, -4)), buffer.length - 4);
  expectError(() => deserializeEmbedding(buffer), "damaged-data", /mean must hold 120 numbers/);
  expectError(() => deserializeEmbedding("AKME"), "invalid-argument", /takes bytes/);
  expectError(() => serializeEmbedding({ ...embedding, count: -1 }), "invalid-embedding", /count is -1/);
});
