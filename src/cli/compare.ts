// `akme compare`: flags become the options of `analyze`, and its result becomes text.
import { analyze } from "../analysis/analyze.js";
import { toHtml } from "../analysis/report.js";
import { toCsv } from "../analysis/table.js";
import { BAD_USAGE, Failure } from "./failure.js";
import { inputPaths, nameOf, openFile, readWindow, withWindowFile } from "./files.js";
import type { CompareFlags } from "./flags.js";
import { asJson, asText } from "./formats.js";
import { REPORT, checkOutput, writeOutput } from "./output.js";
import { asFlag, tell } from "./spelling.js";

export async function compareCommand(names: readonly string[], flags: CompareFlags): Promise<void> {
  const {
    json,
    csv,
    report,
    force,
    window,
    resample: method,
    resamples,
    seed,
    tiles,
    jitter,
    ...options
  } = flags;
  const paths = inputPaths(names);
  const idle = Object.entries({ resamples, seed, tiles, jitter }).find(([, value]) => value !== undefined);
  if (idle && !method) throw new Failure(BAD_USAGE, `--${idle[0]} needs --resample.`);
  if (paths.length < 2 && options.by === undefined)
    throw new Failure(BAD_USAGE, "name a second file, or a column to split this one by (--by).");
  if (report === "-") throw new Failure(BAD_USAGE, "--report needs a file name.");
  if (report !== undefined) await checkOutput(report, REPORT, withWindowFile(paths, window), force);

  const analysis = await analyze(paths.map(openFile), {
    ...options,
    names: paths.map(nameOf),
    window: await readWindow(window),
    resample: method && { method, count: resamples, seed, tiles, bandwidth: jitter },
    figures: report !== undefined,
  });
  if (report !== undefined) {
    await writeOutput(report, toHtml(analysis, asFlag));
    analysis.notes.push({ message: `Wrote ${report}.` });
  }
  if (json || csv) {
    tell(analysis.notes);
    tell(analysis.warnings, "Warning: ");
  }
  process.stdout.write((json ? asJson : csv ? toCsv : asText)(analysis));
}
