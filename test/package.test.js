import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";

// Every name here is a promise to keep.
test.each([
  [
    "akme",
    "AkmeError anova anovaReplicated benjaminiHochberg checkCountDependence combinePValues compare compareBatch compareReplicated deserializeEmbedding differenceMap facets featureMap goodnessOfFit mergeEmbeddings randomFourierMap serializeEmbedding",
  ],
  ["akme/pool", "createPool"],
  ["akme/simulate", "maternCluster maternEffectiveSize maternII poissonProcess powerStudy thin"],
  [
    "akme/io",
    "cutDates findPlaceholders groupPoints localProjection projectionFromCrs readPoints scanPoints",
  ],
  ["akme/plot", "plotDifference plotFacets plotPatterns"],
])("%s exports exactly its public names", async (entry, names) => {
  expect(
    Object.keys(await import(entry))
      .sort()
      .join(" "),
  ).toBe(names);
});

test("the main entry imports no package and no node: module, and is at most 30 kB gzipped", () => {
  const { metafile, outputFiles } = buildSync({
    entryPoints: ["dist/index.js"],
    bundle: true,
    minify: true,
    format: "esm",
    packages: "external",
    metafile: true,
    write: false,
  });
  expect(Object.values(metafile.outputs)[0].imports).toEqual([]);
  expect(gzipSync(outputFiles[0].contents).length).toBeLessThanOrEqual(30_000);
});
