// What the user is told of text that is not UTF-8, and whose encoding is not stated.
import { AkmeError, quote } from "../../errors.js";
import type { Warning } from "../../errors.js";
import { option, say } from "../../message.js";
import type { Message } from "../../message.js";

const GUESS = say`The text is not UTF-8, so its encoding was taken to be Windows-1252. If names look garbled, name the right one (${option("encoding")}).`;

const BEYOND_ASCII = String.raw`[^\0-\x7f\s]`;
const RARE_SIGN = "[¢¤¥¦¨¬¯¶¸¹¼½¾]";
/** What Western text seldom has, and other scripts read as Windows-1252 are full of. */
const GARBLED = new RegExp(
  [
    `${BEYOND_ASCII}{3,}`,
    `${RARE_SIGN}${BEYOND_ASCII}|${BEYOND_ASCII}${RARE_SIGN}`,
    // The first bytes of Japanese kana, and bytes that Windows-1252 leaves unused.
    String.raw`(?:[ƒ‚\x81\x8d\x8f\x90\x9d]\S){2,}`,
  ].join("|"),
);

/** Says that Windows-1252 was assumed, and returns a check that warns once if some text is garbled in it. */
export function assumeWestern(notes: Message[]): (text: string) => void {
  notes.push(GUESS);
  let warned = false;
  return (text) => {
    const garbled = warned ? undefined : GARBLED.exec(text)?.[0];
    if (garbled === undefined) return;
    warned = true;
    const warning: Warning = {
      code: "doubtful-encoding",
      ...say`Some text reads ${quote(garbled)}, so the encoding is probably not Windows-1252. Name it: ${option("encoding", "windows-1251")} for Cyrillic, or shift_jis, gbk, big5 or euc-kr for Japanese, Chinese or Korean.`,
    };
    notes.push(warning);
  };
}

/** A column that is missing, or a row that falls apart, may be the fault of the assumed encoding. The error then says so. */
export function withEncodingGuess(error: unknown, notes: readonly Message[]): unknown {
  if (!(error instanceof AkmeError) || error.code === "limit-exceeded" || !notes.includes(GUESS))
    return error;
  const message = say`${error} ${GUESS}`;
  return Object.assign(new AkmeError(error.code, message, { cause: error.cause }), { ...error, ...message });
}
