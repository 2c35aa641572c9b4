import { readFileSync } from "node:fs";
import { AkmeError } from "akme";
import { expect } from "vitest";
import { Random } from "../src/stats/random.ts";

export const BACKENDS = ["wasm", "js"];
export const UNIT = [0, 0, 1, 1];

export function fixture(name) {
  return JSON.parse(readFileSync(new URL(`fixtures/${name}.json`, import.meta.url), "utf8"));
}

export function chorley() {
  const rows = readFileSync(new URL("../data/chorley.csv", import.meta.url), "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const cases = (cancer) => rows.filter((row) => row[2] === cancer).map(([x, y]) => [+x, +y]);
  return { lung: cases("lung"), larynx: cases("larynx") };
}

/** `count` points, each from `place(u, v, index)` on two seeded uniforms. */
export function points(count, seed, place = (u, v) => [u, v]) {
  const random = new Random(seed);
  const [x, y] = [new Float64Array(count), new Float64Array(count)];
  for (let i = 0; i < count; i++) [x[i], y[i]] = place(random.uniform(), random.uniform(), i);
  return { x, y };
}

export const tilted = (u, v) => [u ** 1.6, v];
export const pairs = ({ x, y }) => Array.from(x, (value, i) => [value, y[i]]);
export const part = ({ x, y }, from, to) => ({ x: x.slice(from, to), y: y.slice(from, to) });
export const many = (count, make) => Array.from({ length: count }, (_, i) => make(i));
export const codes = ({ warnings }) => warnings.map(({ code }) => code);
export const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Each value must be within `relative` × |expected| + `absolute`. */
export function expectClose(actual, expected, { relative = 0, absolute = 0 }) {
  const [found, wanted] = [actual, expected].map((value) => (typeof value === "number" ? [value] : value));
  expect(found.length).toBe(wanted.length);
  const bad = Array.from(wanted).findIndex(
    (value, i) => !(Math.abs(found[i] - value) <= relative * Math.abs(value) + absolute),
  );
  expect(bad, `entry ${bad} is ${found[bad]}, not ${wanted[bad]}`).toBe(-1);
}

export function expectSameEmbedding(actual, expected) {
  expect(actual.count).toBe(expected.count);
  expectClose(actual.mean, expected.mean, { absolute: 1e-12 });
  expectClose(actual.variance, expected.variance, { relative: 1e-9 });
}

function checkError(error, code, message) {
  expect(error).toBeInstanceOf(AkmeError);
  expect({ code: error.code, message: error.message }).toEqual({
    code,
    message: expect.stringMatching(message),
  });
}

export function expectError(action, code, message = /./) {
  let caught;
  try {
    action();
  } catch (error) {
    caught = error;
  }
  checkError(caught, code, message);
}

export async function expectRejection(promise, code, message = /./) {
  checkError(await promise.catch((error) => error), code, message);
}
