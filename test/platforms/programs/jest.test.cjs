const { readFileSync, readdirSync, writeFileSync } = require("node:fs");
const { dirname, join } = require("node:path");
const { MessageChannel, receiveMessageOnPort } = require("node:worker_threads");
const { deserializeEmbedding, featureMap, serializeEmbedding } = require("akme");
const { readPoints } = require("akme/io");
const { pooled, study } = require("./study.cjs");

jest.setTimeout(100_000);

test("the study runs", async () => {
  const load = (entry) => require(entry);
  const environment = typeof document === "undefined" ? "node" : "jsdom";
  writeFileSync(
    `${environment}.json`,
    JSON.stringify({ study: await study(load), pooled: await pooled(load) }),
  );
});

test("every module loads, the lazily imported ones too", () => {
  const folder = dirname(require.resolve("akme"));
  const modules = readdirSync(folder, { recursive: true }).filter((file) =>
    /(?<!web-worker)\.js$/.test(file),
  );
  expect(modules).toContain("index.js");
  for (const file of modules) {
    require(join(folder, file));
    expect(readFileSync(join(folder, file), "utf8")).not.toMatch(/await import\(/);
  }
});

/** A copy made outside Jest's sandbox, as Node's own modules return. */
function foreign(value) {
  const { port1, port2 } = new MessageChannel();
  port1.postMessage(value);
  const { message } = receiveMessageOnPort(port2);
  port1.close();
  return message;
}

test("arrays and buffers of another realm are taken", async () => {
  const map = featureMap({ sigmas: [1] });
  const points = { x: Float64Array.of(1, 2, 4), y: Float64Array.of(3, 1, 2) };
  const embedding = map.embed(points);
  expect(map.embed(foreign(points)).mean).toEqual(embedding.mean);
  expect(deserializeEmbedding(foreign(serializeEmbedding(embedding).slice().buffer)).mean).toEqual(
    embedding.mean,
  );
  const text = Uint8Array.from(Buffer.from("x,y\n1,2\n3,4"));
  for (const source of [text, text.buffer])
    expect([...(await readPoints(foreign(source))).y]).toEqual([2, 4]);
});
