import { AkmeError } from "../errors.js";
import { spell } from "../message.js";
import { asFlag } from "./spelling.js";

export const BAD_DATA = 1;
export const BAD_USAGE = 2;
const BUG = 70;

/** An error of the command's own, with its exit code. */
export class Failure extends Error {
  readonly exitCode: number;

  constructor(exitCode: number, message: string) {
    super(message);
    this.exitCode = exitCode;
  }
}

const USAGE_CODES = [
  "invalid-option",
  "unknown-option",
  "invalid-window",
  "invalid-bandwidth",
  "map-too-large",
  "points-required",
];
const SYSTEM_ERRORS: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  ENOSPC: "the disk is full",
};

/** Any error as a message and an exit code. `place` says where it arose. */
export function toFailure(error: unknown, place?: string): Failure {
  if (error instanceof Failure) return error;
  const prefix = place === undefined ? "" : `${place}: `;
  if (error instanceof AkmeError)
    return new Failure(
      USAGE_CODES.includes(error.code) ? BAD_USAGE : BAD_DATA,
      prefix + spell(error, asFlag),
    );
  const { code = "", syscall, message } = error as NodeJS.ErrnoException;
  if (syscall) return new Failure(BAD_DATA, `${prefix}${SYSTEM_ERRORS[code] ?? message}.`);
  return new Failure(BUG, `${prefix}unexpected ${String(error)}`);
}

/** Runs a step whose errors should name a file. */
export async function within<T>(place: string, step: () => T | Promise<T>): Promise<T> {
  try {
    return await step();
  } catch (error) {
    throw toFailure(error, place);
  }
}
