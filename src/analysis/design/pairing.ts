// Replicates that have the same label in every group.
import type { Warning } from "../../errors.js";
import { option, say } from "../../message.js";
import { someOf } from "../words.js";
import type { GroupRows } from "./contrast.js";

export function sharedReplicates(groups: readonly GroupRows[]): string[] {
  const others = groups.slice(1).map(({ replicates }) => new Set(replicates));
  return (groups[0]?.replicates ?? []).filter((label) => others.every((labels) => labels.has(label)));
}

/** A group with only these of its replicates, in this order. */
export function withReplicates(group: GroupRows, replicates: readonly string[]): GroupRows {
  const positions = new Map(group.replicates?.map((label, i) => [label, i]));
  return {
    ...group,
    replicates,
    rows: replicates.map((label) => group.rows[positions.get(label) ?? 0]),
  };
}

/** For a test that takes its groups for unrelated. */
export function pairingWarnings(groups: readonly GroupRows[]): Warning[] {
  const shared = sharedReplicates(groups);
  if (shared.length < 2) return [];
  return [
    {
      code: "shared-replicates",
      ...say`The groups share ${shared.length} replicate labels (${someOf(shared, 3)}), but were tested as unrelated. If a label is the same subject, site or day in each, add ${option("paired", true)}`,
    },
  ];
}
