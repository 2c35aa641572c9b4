// A batch's first stage: check the call, choose the map, and list the patterns to embed.
import { isEmbedding } from "../embedding/embedding.js";
import type { Embedding } from "../embedding/embedding.js";
import { amountsForEach } from "../embedding/open.js";
import type { AmountLists } from "../embedding/open.js";
import { mapOfEmbedding } from "../embedding/resolve.js";
import { specDifference } from "../embedding/spec.js";
import { AkmeError, unlessRefused } from "../errors.js";
import type { Warning } from "../errors.js";
import { chooseMap, openLabelled } from "../inference/choose-map.js";
import type { ChosenMap, Labelled, Pattern } from "../inference/choose-map.js";
import { isReplicated } from "../inference/design.js";
import { DEPENDENCE_OPTIONS, TEST_OPTIONS, toSettings, without } from "../inference/options.js";
import type { Settings } from "../inference/options.js";
import {
  checkCount,
  embeddingOf,
  labelReplicates,
  sampleOfPattern,
  sampleOfReplicates,
} from "../inference/sample.js";
import type { Sample } from "../inference/sample.js";
import { kernelFor } from "../kernel/backend.js";
import { option, say } from "../message.js";
import { callback, checkArray, choice, level, refuse } from "../options.js";
import { eventCount } from "../points/amounts.js";
import { emptyBox, forEachChunk } from "../points/chunks.js";
import { listPairs } from "./pairs.js";
import type { PairList } from "./pairs.js";
import { MAX_ROWS } from "./rows.js";
import type { BatchError, BatchInput, BatchOptions } from "./types.js";

/** A pattern, or a group of replicates, that some pair needs. */
export interface Item {
  readonly index: number;
  readonly inputs: readonly Labelled[];
}

export interface Batch {
  readonly pairs: PairList;
  readonly keep: "all" | "rejected";
  readonly settings: Settings;
  readonly replicated: boolean;
  readonly fdr: number;
  readonly map: ChosenMap;
  readonly items: readonly Item[];
  /** By position in the batch; filled in by the second stage. */
  readonly samples: (Sample | undefined)[];
  readonly errors: BatchError[];
  readonly warnings: Warning[];
}

/** Runs one pattern's step. Bad input is recorded in `errors` instead of stopping the batch. */
export function attempt<T>(pattern: number, errors: BatchError[], step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof AkmeError)) throw error;
    errors.push({ pattern, code: error.code, message: error.message });
    return undefined;
  }
}

/** The first sound embedding of the map that most embeddings have. */
function commonestEmbedding(inputs: readonly Labelled[]): Labelled | undefined {
  const embeddings = inputs.filter(({ pattern }) => isEmbedding(pattern));
  const specOf = ({ pattern }: Labelled) => (pattern as Embedding).map ?? {};
  // Boyer and Moore's majority vote.
  let leader = embeddings[0];
  let lead = 0;
  for (const input of embeddings) {
    if (lead === 0) leader = input;
    lead += specDifference(specOf(leader), specOf(input)) ? -1 : 1;
  }
  const sound = ({ pattern, label }: Labelled) => unlessRefused(() => mapOfEmbedding(pattern, label));
  return (
    embeddings.find((input) => !specDifference(specOf(leader), specOf(input)) && sound(input)) ??
    embeddings.find(sound)
  );
}

/** The inputs that decide the map. A bad one must neither stop that nor sway it; it fails later, when it is embedded. */
function decidingInputs(items: readonly Item[], options: BatchOptions, replicated: boolean): Labelled[] {
  const embedding = commonestEmbedding(items.flatMap(({ inputs }) => inputs));
  if (embedding && unlessRefused(() => chooseMap([embedding], options, []))) return [embedding];
  if (options.map ?? options.window ?? options.sigmas) return [];
  const kernel = kernelFor(options.backend);
  const check = (input: Labelled) => {
    const reader = openLabelled(input, 2, kernel);
    checkCount(eventCount(reader), input.label, replicated);
    forEachChunk(reader, kernel, emptyBox(2));
    return input;
  };
  return items.flatMap(({ inputs }) => unlessRefused(() => inputs.map(check)) ?? []);
}

export function prepareBatch(
  patterns: BatchInput,
  options: BatchOptions,
  extraOptions: string[] = [],
): Batch {
  checkArray(patterns, "compareBatch takes an array of patterns, or of groups");
  refuse(options, DEPENDENCE_OPTIONS, "compareBatch", "Test each pair on its own, or use analyze.");
  const known = [
    ...without(TEST_OPTIONS, "resample"),
    "pairs",
    "fdr",
    "keep",
    "replicated",
    "onProgress",
    ...extraOptions,
  ];
  const settings = toSettings(options, known, "compareBatch", patterns.length);
  const { pairs = "all", fdr = 0.05 } = options;
  level("fdr", fdr);
  callback("onProgress", options.onProgress);
  const replicated = isReplicated(patterns, options.replicated);
  const keep = choice("keep", options.keep, ["all", "rejected"]);
  const list = listPairs(pairs, patterns.length, (count) => {
    if (keep === "all" && count > MAX_ROWS)
      throw new AkmeError(
        "limit-exceeded",
        say`The batch has ${count} pairs; the limit is ${MAX_ROWS}. Run it in parts, or use ${option("keep", "rejected")}.`,
      );
  });

  const errors: BatchError[] = [];
  const labelled: Item[] = [];
  const amounts = amountsForEach(options as AmountLists, patterns.length);
  for (let index = 0; index < patterns.length; index++) {
    const inputs = attempt(index, errors, () =>
      replicated
        ? labelReplicates(patterns[index] as Pattern[], `Group ${index}`, amounts[index])
        : [{ pattern: patterns[index] as Pattern, label: `Pattern ${index}`, amounts: amounts[index] }],
    );
    if (inputs) labelled.push({ index, inputs });
  }
  const warnings: Warning[] = [];
  const map = chooseMap(decidingInputs(labelled, options, replicated), options, warnings);
  const items = labelled.filter(({ index }) => list.uses(index));
  return {
    pairs: list,
    keep,
    settings,
    replicated,
    fdr,
    map,
    items,
    samples: Array(patterns.length).fill(undefined),
    errors,
    warnings,
  };
}

/** The second stage, for one item. */
export function summarise(inputs: readonly Labelled[], map: ChosenMap, replicated: boolean): Sample {
  const embeddings = inputs.map((input) => embeddingOf(input, map, replicated));
  return replicated ? sampleOfReplicates(embeddings) : sampleOfPattern(embeddings[0]);
}
