// What the paper's test, its embeddings and its batches gained. All of it keeps its numbers.
import * as akme from "akme";
import { createPool } from "akme/pool";
import { A, B, C, SMALL, UNIT, replicates } from "../inputs.js";
import { animalOf, eventsOf, perPoint, stored, visitOf, weightOf } from "./inputs.js";

const GROUPS = [replicates(8, 10), replicates(8, 20, 0.5), replicates(8, 30, 0.2)];

const amounts = (patterns) => ({
  multiplicity: perPoint(patterns, eventsOf),
  weights: perPoint(patterns, weightOf),
});
const groupAmounts = (groups) => ({
  multiplicity: groups.map((group) => perPoint(group, eventsOf)),
  weights: groups.map((group) => perPoint(group, weightOf)),
});
const ownAmounts = (points) => ({
  multiplicity: points.map((_, i) => eventsOf(i)),
  weights: points.map((_, i) => weightOf(i)),
});

function tests() {
  const [two, three, twoGroups] = [[A, C], [A, B, C], GROUPS.slice(0, 2)];
  const compare = (options) => akme.compare(...two, { ...SMALL, ...options });
  const compareReplicated = (options) => akme.compareReplicated(...twoGroups, { ...SMALL, ...options });
  const anova = (options) => akme.anova(three, { ...SMALL, ...options });
  const anovaReplicated = (options) => akme.anovaReplicated(GROUPS, { ...SMALL, ...options });
  const [animals, visits] = [perPoint(two, animalOf), perPoint(two, visitOf)];
  const resample = { count: 99, seed: 3 };
  return {
    "units within a side": compare({ units: animals }),
    "units across sides": compare({ units: visits, variance: "pooled" }),
    "units with amounts": compare({ units: animals, ...amounts(two) }),
    dependenceRange: compare({ dependenceRange: 0.05 }),
    multiplicity: compare({ multiplicity: [amounts(two).multiplicity[0], null], bayesFactor: true }),
    weights: compare({ weights: amounts(two).weights, backend: "js" }),
    pairs: compareReplicated({ paired: true, bayesFactor: true }),
    "replicates with amounts": compareReplicated(groupAmounts(twoGroups)),
    "anova with units": anova({ units: perPoint(three, visitOf) }),
    "anova with dependenceRange": anova({ dependenceRange: 0.05 }),
    "anova with amounts": anova(amounts(three)),
    "anova of pairs with amounts": anovaReplicated({ paired: true, ...groupAmounts(GROUPS) }),
    "goodnessOfFit with amounts": akme.goodnessOfFit(C, { ...SMALL, window: UNIT, ...amounts([C]) }),
    "checkCountDependence with amounts": akme.checkCountDependence(GROUPS[0], {
      ...SMALL,
      ...amounts(GROUPS[0]),
    }),
    "resampled units within a side": compare({ units: animals, resample }),
    "resampled units across sides": compare({ units: visits, resample }),
    "resampled cells": compare({ dependenceRange: 0.05, resample }),
    "resampled multiplicity": compare({ multiplicity: amounts(two).multiplicity, resample }),
    "resampled weights": compare({ weights: amounts(two).weights, resample }),
    "resampled pairs": compareReplicated({ paired: true, resample }),
    "facets with units": akme.facets(compare({ units: animals })),
  };
}

function embeddings(map) {
  const weighted = map.embed(A, ownAmounts(A));
  const bytes = akme.serializeEmbedding(weighted);
  const old = akme.deserializeEmbedding(stored("release-4b33314/weighted.akme"));
  const { z, counts } = akme.differenceMap(A, B, {
    resolution: 32,
    multiplicity: amounts([A, B]).multiplicity,
  });
  return {
    "embed with amounts": weighted,
    "embedAll with amounts": map.embedAll([B, C], amounts([B, C])),
    "an accumulator with amounts": map.accumulator().add(A, ownAmounts(A)).add(B, ownAmounts(B)).embedding(),
    "a weighted embedding, saved and opened": akme.deserializeEmbedding(bytes),
    "a stored weighted embedding": old,
    "it merges with a new one": akme.mergeEmbeddings(old, map.embed(B, ownAmounts(B))),
    "it is compared with points": akme.compare(old, B),
    "differenceMap with multiplicity": { counts, z: z.filter((_, i) => i % 37 === 0) },
  };
}

export async function observePaper() {
  const map = akme.featureMap({ ...SMALL, window: UNIT });
  const patterns = [A, B, C];
  const batches = {
    "with amounts": { ...SMALL, ...amounts(patterns), keep: "all" },
    "of findings": { ...SMALL, keep: "rejected", fdr: 0.01 },
  };
  const observed = { ...tests(), ...embeddings(map) };
  const pool = createPool({ workers: 1 });
  try {
    for (const [name, options] of Object.entries(batches)) {
      observed[`a batch ${name}`] = akme.compareBatch(patterns, options);
      observed[`a pool's batch ${name}`] = await pool.compareBatch(patterns, options);
    }
    observed["a pool's embed with amounts"] = await pool.embed(map, A, ownAmounts(A));
    observed["a pool's embedAll with amounts"] = await pool.embedAll(map, [B, C], amounts([B, C]));
  } finally {
    await pool.close();
  }
  return observed;
}
