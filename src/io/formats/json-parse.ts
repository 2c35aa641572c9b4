// JSON.parse, for JSON as Python and databases write it, and with faults in plain words.
import { AkmeError, quote } from "../../errors.js";

const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;
const NEEDS_REPAIR = /NaN|Infinity|[^\d.]\d{16}/;
const REPAIRABLE = new RegExp(String.raw`${STRING}|-?NaN|-?Infinity|-?\d[\d.eE+-]*`, "g");
const TOKEN = new RegExp(String.raw`${STRING}|[{}[\]:,]|[^\s{}[\]:,]+`, "g");

/** NaN becomes null, and an integer that a double would round becomes text. */
function repair(token: string): string {
  if (token.startsWith('"')) return token;
  if (token.endsWith("NaN")) return "null";
  if (token.endsWith("Infinity")) return token.replace("Infinity", "1e999");
  return /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${token}"` : token;
}

function isValue(token: string): boolean {
  try {
    JSON.parse(token);
    return true;
  } catch {
    return false;
  }
}

/** Where invalid JSON goes wrong, and what should be there. Engines word this differently, and some do not tell. */
function findFault(text: string): { at: number; expected: string } {
  const closers: string[] = [];
  let next: "value" | "name" | "colon" | "comma" = "value";
  let previous = "";
  for (const { 0: token, index: at } of text.matchAll(TOKEN)) {
    if (token === closers.at(-1) && (next === "comma" || previous === "[" || previous === "{")) {
      closers.pop();
      next = "comma";
    } else if (next === "comma") {
      if (token !== ",") return { at, expected: `a comma or ${closers.at(-1)}` };
      next = closers.at(-1) === "}" ? "name" : "value";
    } else if (next === "name") {
      if (!token.startsWith('"') || !isValue(token)) return { at, expected: "a name in double quotes" };
      next = "colon";
    } else if (next === "colon") {
      if (token !== ":") return { at, expected: "a colon" };
      next = "value";
    } else if (token === "{" || token === "[") {
      closers.push(token === "{" ? "}" : "]");
      next = token === "{" ? "name" : "value";
    } else if (isValue(token)) next = "comma";
    else return { at, expected: "a value" };
    previous = token;
  }
  return { at: text.length, expected: "more" };
}

export function invalidJson(line: number, problem: string): AkmeError {
  return new AkmeError("unreadable-file", `The file is not valid JSON: line ${line} ${problem}.`);
}

/** `lastLine` is the line of the file on which the text ends. */
export function parseText(written: string, lastLine: number): unknown {
  const text = NEEDS_REPAIR.test(written) ? written.replace(REPAIRABLE, repair) : written;
  try {
    return JSON.parse(text);
  } catch {
    const { at, expected } = findFault(text);
    const line = lastLine + 1 - text.slice(at).split("\n").length;
    throw invalidJson(
      line,
      `has ${quote(text.slice(at, at + 20).split("\n")[0])} where ${expected} should be`,
    );
  }
}
