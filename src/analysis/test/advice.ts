// The library takes lists where `analyze` takes columns, under other names.
import { say } from "../../message.js";
import type { Message } from "../../message.js";

const COLUMN_OPTIONS: Record<string, string> = { units: "unit", multiplicity: "count", weights: "weight" };

/** A message of the library, advising the options of `analyze`. */
export function forAnalysis({ message, parts = [message] }: Message): Message {
  const renamed = parts.map((part) =>
    typeof part === "string" ? part : { ...part, option: COLUMN_OPTIONS[part.option] ?? part.option },
  );
  return say`${{ message, parts: renamed }}`;
}
