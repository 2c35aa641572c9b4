// Replicates that have the same label in every group.
import type { Warning } from "../../errors.js";
import { option, say } from "../../message.js";
import { someOf } from "../words.js";
import type { Side } from "./contrasts.js";

export function sharedReplicates(sides: readonly Side[]): string[] {
  const others = sides.slice(1).map(({ replicates }) => new Set(replicates));
  return (sides[0]?.replicates ?? []).filter((label) => others.every((labels) => labels.has(label)));
}

/** A side with only these of its replicates, in this order. */
export function withReplicates(side: Side, replicates: string[]): Side {
  const positions = new Map(side.replicates?.map((label, i) => [label, i]));
  return {
    ...side,
    replicates,
    patterns: replicates.map((label) => side.patterns[positions.get(label) ?? 0]),
  };
}

/** For a test that takes its groups for unrelated. */
export function pairingWarnings(sides: readonly Side[]): Warning[] {
  const shared = sharedReplicates(sides);
  if (shared.length < 2) return [];
  return [
    {
      code: "shared-replicates",
      ...say`The groups share ${shared.length} replicate labels (${someOf(shared, 3)}), but were tested as unrelated. If a label is the same subject, site or day in each, add ${option("paired", true)}`,
    },
  ];
}
