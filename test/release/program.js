// A user's program, written against release 4461ed3. It uses every entry, function, option, result field, code and
// flag of that release, and prints what it observes as JSON. release.test.js compares that with what the release gave.
//
// It only proves that nothing broke. The recorded values are akme's own, right or wrong, so it is no substitute for
// tests with independent expected values.
//
// Do not adapt it to a later release: if it has to change, so do users' programs. It imports only akme and Node.
import { observeCommand } from "./command.js";
import { observeErrors, observeWarnings } from "./codes.js";
import { observeIo } from "./io.js";
import { observeLibrary } from "./library.js";
import { holding, plain } from "./observation.js";
import { observePlot } from "./plot.js";
import { observePool } from "./pool.js";
import { observeSimulate } from "./simulate.js";

const exported = {};
for (const entry of ["akme", "akme/pool", "akme/simulate", "akme/io", "akme/plot"])
  exported[entry] = holding(Object.keys(await import(entry)));

const observed = {
  exports: exported,
  library: observeLibrary(),
  simulate: observeSimulate(),
  plot: observePlot(),
  io: await observeIo(),
  pool: await observePool(),
  warnings: observeWarnings(),
  errors: await observeErrors(),
  command: await observeCommand(),
};
process.stdout.write(JSON.stringify(plain(observed)));
