// The packed library, installed outside the checkout, through each way of loading it.
import { join } from "node:path";
import { promisify } from "node:util";
import esbuild from "esbuild";
import * as vite from "vite";
import { afterAll, beforeAll, expect, test } from "vitest";
import webpack from "webpack";
import { createConsumer } from "../../scripts/consumer.js";
import { chorley, expectClose, fixture } from "../helpers.js";
import { launch, serve, visit } from "./harness.js";

const reference = fixture("chorley");
const DATA = `export default ${JSON.stringify({ ...chorley(), window: reference.window })};`;
const page = (script) => `<!doctype html><title>test</title><script type="module" src="${script}"></script>`;

/** A program that runs the Chorley study on the main thread and in a worker. */
function program(folder, entry) {
  const files = {
    "data.js": DATA,
    "study.js": `import { compare } from "${entry}"; import data from "./data.js";
      export const study = () => compare(data.lung, data.larynx, { window: data.window, bayesFactor: true });`,
    "worker.js": `import { study } from "./study.js"; postMessage(study());`,
    "main.js": `import { study } from "./study.js";
      new Worker(new URL("./worker.js", import.meta.url), { type: "module" }).onmessage = ({ data }) => (window.results = [study(), data]);`,
    "index.html": page("./main.js"),
  };
  return Object.fromEntries(Object.entries(files).map(([name, content]) => [`${folder}/${name}`, content]));
}

const poolProgram = (options) => `
  import { compareBatch } from "akme"; import { createPool } from "akme/pool"; import { readPoints } from "akme/io"; import data from "./data.js";
  const gzip = new Blob(["x;y\\n1,5;2"]).stream().pipeThrough(new CompressionStream("gzip"));
  const patterns = [data.lung, data.larynx, data.lung.slice(500)];
  Promise.all([createPool({ workers: 2, ${options} }).compareBatch(patterns, { window: data.window }), readPoints(gzip)]).then(
    ([batch, table]) => (window.results = [[...batch.pValue], [...compareBatch(patterns, { window: data.window }).pValue], table.x[0]]),
    (error) => (window.results = [error.code, error.message]));`;

let consumer, browser, server;
const inside = (...path) => join(consumer.folder, ...path);

beforeAll(async () => {
  consumer = createConsumer("tarball");
  consumer.write({
    ...program("bundled", "akme"),
    ...program("plain", "../node_modules/akme/dist/index.js"),
  });
  [browser, server] = await Promise.all([launch(), serve(consumer.folder)]);
});

afterAll(async () => {
  await browser?.close();
  server?.close();
  consumer?.remove();
});

async function results(path) {
  const { page: tab, problems } = await visit(browser, server.url + path);
  // Playwright's own waiting uses eval, which the strict policies forbid.
  await expect.poll(() => tab.evaluate("Boolean(window.results)"), { timeout: 30_000 }).toBe(true);
  const found = await tab.evaluate("window.results");
  await tab.close();
  return { found, problems };
}

function expectChorley(result, backend) {
  expect(result.backend).toBe(backend);
  for (const field of ["pHarmonic", "pCauchy", "bayesFactor"])
    expectClose(result[field], reference[field], { relative: 1e-8 });
}

const BUILDS = {
  plain: () => undefined,
  vite: (from, to) =>
    vite.build({
      root: inside(from),
      base: "./",
      logLevel: "warn",
      build: { outDir: inside(to), emptyOutDir: true },
    }),
  async webpack(from, to) {
    const stats = await promisify(webpack)({
      mode: "production",
      entry: inside(from, "main.js"),
      output: { path: inside(to) },
    });
    expect(stats.toJson().errors).toEqual([]);
    consumer.write({
      [`${to}/index.html`]: `<!doctype html><title>test</title><script src="main.js"></script>`,
    });
  },
  async esbuild(from, to) {
    const { warnings } = await esbuild.build({
      entryPoints: [inside(from, "main.js"), inside(from, "worker.js")],
      bundle: true,
      format: "esm",
      outdir: inside(to),
    });
    expect(warnings).toEqual([]);
    consumer.write({ [`${to}/index.html`]: page("./main.js") });
  },
};

test.each(Object.keys(BUILDS))(
  "%s gives the Chorley numbers on the main thread and in a worker",
  async (tool) => {
    await BUILDS[tool]("bundled", tool);
    const { found, problems } = await results(`/${tool}/`);
    for (const result of found) expectChorley(result, "wasm");
    expect([found.length, problems]).toEqual([2, []]);
  },
);

test.each([
  ["script-src 'self'", "js"],
  ["script-src 'self' 'wasm-unsafe-eval'", "wasm"],
])("under %s the backend is %s", async (policy, backend) => {
  expectChorley((await results(`/plain/?csp=${encodeURIComponent(policy)}`)).found[0], backend);
});

async function poolResults(name, tool, options) {
  consumer.write({
    [`${name}/data.js`]: DATA,
    [`${name}/main.js`]: poolProgram(options),
    [`${name}/index.html`]: page("./main.js"),
    [`${name}/worker.js`]: 'import "akme/pool/worker";',
  });
  await BUILDS[tool](name, `${name}-out`);
  return results(`/${name}-out/`);
}

test.each([
  ["vite", ""],
  ["webpack", ""],
  ["esbuild", 'createWorker: () => new Worker("worker.js", { type: "module" })'],
])("the pool and the reader work under %s", async (tool, options) => {
  const { found, problems } = await poolResults(`pool-${tool}`, tool, options);
  expect([found, problems]).toEqual([[found[1], expect.any(Array), 1.5], []]);
  expectClose(found[0][0], reference.pHarmonic, { relative: 1e-8 });
});

test("a worker that does not load is explained", async () => {
  expect((await poolResults("pool-lost", "esbuild", "")).found).toEqual([
    "worker-failed",
    expect.stringContaining("createWorker"),
  ]);
});
