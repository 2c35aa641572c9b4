import { planComparisons } from "./comparisons.js";
import { loadDataset } from "./dataset.js";
import { BAD_USAGE, Failure, tell } from "./failure.js";
import { checkNotAnInput, inputPaths, writeOutput } from "./files.js";
import type { CompareFlags } from "./flags.js";
import { asCsv, asJson, asText } from "./formats.js";
import { runComparisons } from "./outcome.js";
import { chooseSpace } from "./space.js";
import { warningLines } from "./verdict.js";

function checkFlags(flags: CompareFlags, files: number): void {
  const idle = (["resamples", "seed", "tiles", "jitter"] as const).find(
    (name) => flags[name] !== undefined && !flags.resample,
  );
  if (idle) throw new Failure(BAD_USAGE, `--${idle} needs --resample.`);
  if (flags.maxReplicates !== undefined && flags.replicate === undefined)
    throw new Failure(BAD_USAGE, "--max-replicates needs --replicate.");
  if (files < 2 && flags.by === undefined)
    throw new Failure(BAD_USAGE, "name a second file, or a column to split this one by (--by).");
  if (flags.report === "-") throw new Failure(BAD_USAGE, "--report needs a file name.");
}

export async function compareCommand(files: readonly string[], flags: CompareFlags): Promise<void> {
  const paths = inputPaths(files);
  checkFlags(flags, paths.length);
  if (flags.report !== undefined) await checkNotAnInput(flags.report, [...paths, flags.window]);
  const notes: string[] = [];
  try {
    const dataset = await loadDataset(paths, flags, notes);
    const plan = planComparisons(dataset, flags, notes);
    const space = await chooseSpace(dataset, plan, flags, notes);
    const outcome = { rows: runComparisons(plan, space, flags), batch: plan.batch, flags, space, notes };
    if (flags.report !== undefined) {
      // The drawing modules are loaded only when needed.
      const { asHtml } = await import("./report.js");
      await writeOutput(flags.report, asHtml(outcome));
      notes.push(`Wrote ${flags.report}.`);
    }
    if (flags.json || flags.csv)
      tell([...notes, ...warningLines(outcome).map((warning) => `Warning: ${warning}`)]);
    process.stdout.write((flags.json ? asJson : flags.csv ? asCsv : asText)(outcome));
  } catch (error) {
    tell(notes);
    throw error;
  }
}
