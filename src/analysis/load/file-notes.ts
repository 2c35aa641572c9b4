// The notes on reading many files, in a few lines.
import { plural } from "../../errors.js";
import { say } from "../../message.js";
import type { Message } from "../../message.js";
import { someOf } from "../words.js";
import { about } from "./inputs.js";

export interface FileNotes {
  readonly name?: string;
  readonly notes: readonly Message[];
}

/** Up to this many files each have their own notes. */
const FEW_FILES = 4;
const MOST_NOTES = 12;
/** The start of a note that counts something, which adds up over files. */
const TALLY = /^(Skipped|Passed over|Read|Left out) (\d+) ((?:title )?[a-z]+?)s?\b/;

/** What is left of a note without its counts and line numbers. */
function kindOf({ message }: Message): string {
  return TALLY.test(message) ? message.replace(TALLY, "$1 $3").replace(/\d+/g, "") : message;
}

function sumUp(alike: readonly { name?: string; note: Message }[]): Message {
  const [first] = alike;
  if (alike.length === 1) return about(first, first.note);
  const files = `${alike.length} files (${someOf(
    alike.map(({ name = "" }) => name),
    2,
  )})`;
  const [start, verb, , noun] = TALLY.exec(first.note.message) ?? [];
  if (start === undefined) return say`${files}: ${first.note}`;
  const total = alike.reduce((sum, { note }) => sum + Number(TALLY.exec(note.message)?.[2]), 0);
  const { message, parts = [message] } = first.note;
  const rest = String(parts[0])
    .slice(start.length)
    .replace(/ from (line|row) \d+ on|, first on line \d+/, "");
  return say`${files}: ${verb} ${plural(total, noun)} in all${{ message, parts: [rest, ...parts.slice(1)] }}`;
}

export function fileNotes(files: readonly FileNotes[]): Message[] {
  if (files.length <= FEW_FILES) return files.flatMap((file) => file.notes.map((note) => about(file, note)));
  const kinds = new Map<string, { name?: string; note: Message }[]>();
  for (const { name, notes } of files) {
    for (const note of notes) {
      const alike = kinds.get(kindOf(note)) ?? [];
      alike.push({ name, note });
      kinds.set(kindOf(note), alike);
    }
  }
  const all = [...kinds.values()];
  // What was left out is always told.
  const shown = all.filter(([{ note }], i) => i < MOST_NOTES || TALLY.test(note.message));
  const more = all.length - shown.length;
  return [
    ...shown.map(sumUp),
    ...(more > 0 ? [say`And ${plural(more, "more note")} on how files were read.`] : []),
  ];
}
