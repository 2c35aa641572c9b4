// What every engine must do.
import { agreementTests } from "./agreement.js";
import { oddInputTests } from "./odd-input.js";
import { tablesOn } from "./tables.js";

export function engineSuite(dialect, engine) {
  const tables = tablesOn(dialect, engine);
  agreementTests(tables);
  oddInputTests(tables, engine);
}
