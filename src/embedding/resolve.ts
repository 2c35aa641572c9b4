import { AkmeError, quote } from "../errors.js";
import { kernelFor } from "../kernel/backend.js";
import type { Backend } from "../kernel/backend.js";
import type { Embedder } from "./embedder.js";
import { badEmbedding, checkEmbedding, isEmbedding } from "./embedding.js";
import type { Embedding } from "./embedding.js";
import { planFor } from "./plan.js";
import { checkSameMap, resolveSpec, specDifference } from "./spec.js";
import type { MapSpec, SpecDraft } from "./spec.js";

type Checked = Omit<Embedder, "kernel">;

/** Specs that this module made. They are frozen, so they need no second check. */
const known = new WeakMap<MapSpec, Checked>();

function check(draft: SpecDraft): Checked {
  const { spec, domain } = resolveSpec(draft);
  return { spec, domain, plan: planFor(spec) };
}

export function withBackend({ spec, domain, plan }: Checked, backend: Backend | undefined): Embedder {
  return { spec, domain, plan, kernel: kernelFor(backend) };
}

/** An embedder for the length of one call. */
export function createEmbedder(draft: SpecDraft, backend: Backend | undefined): Embedder {
  return withBackend(check(draft), backend);
}

/** Lets `mapOf` recognise a spec that embeddings will carry. */
export function remember<T extends Checked>(map: T): T {
  known.set(map.spec, map);
  return map;
}

/** Checks a spec that came from outside, as in a cloned or stored embedding. */
export function mapOf(spec: MapSpec, label: string): Checked {
  if (typeof spec !== "object" || spec === null) throw badEmbedding(label, `map is ${quote(spec)}`);
  try {
    const map = known.get(spec) ?? remember(check(spec));
    const field = specDifference(map.spec, spec);
    if (field) throw new AkmeError("invalid-embedding", `${field} is ${quote(spec[field])}.`);
    return map;
  } catch (error) {
    throw error instanceof AkmeError
      ? badEmbedding(label, `in its map, ${error.message.slice(0, -1)}`)
      : error;
  }
}

/** Checks that a value is a sound embedding, and returns its map. */
export function mapOfEmbedding(value: unknown, label: string): Checked {
  if (!isEmbedding(value)) throw badEmbedding(label, `it is ${quote(value)}`);
  const map = mapOf(value.map, label);
  checkEmbedding(value, map.spec, label);
  return map;
}

/** Checks that an embedding is sound and belongs to `spec`, which messages call `source`. */
export function checkBelongs(embedding: Embedding, label: string, spec: MapSpec, source: string): void {
  if (!embedding?.map || specDifference(spec, embedding.map)) {
    checkSameMap(spec, source, mapOfEmbedding(embedding, label).spec, label);
  }
  checkEmbedding(embedding, spec, label);
}
