// Each step returns its notes. One that fails puts those that it had made on its error.
import { AkmeError } from "../errors.js";
import type { Message } from "../message.js";

export interface Noted {
  /** How the data was read, and what was left out. The result of a stage also has those of the stages before it. */
  readonly notes: readonly Message[];
}

/** An error, with some earlier notes before any that it carries. */
export function withNotes(error: unknown, earlier: readonly Message[]): unknown {
  if (!(error instanceof AkmeError)) return error;
  const { notes = [] } = error as Partial<Noted>;
  return Object.assign(error, { notes: [...earlier, ...notes] });
}
