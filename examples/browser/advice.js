// The library's messages name options as data. Here an option is a control, and advice is a button that follows it.
import { element } from "./element.js";

const NAMES = {
  by: "Groups from",
  groups: "Compare",
  reference: "Compare",
  replicate: "Replicates from",
  each: "Repeat for each",
  x: "x or longitude",
  y: "y or latitude",
  coordinates: "Coordinates",
  variance: "Variance",
  bbox: "Keep only the box",
  dropZero: "Leave out 0, 0",
  dateOrder: "Date order",
  decimal: "Decimal mark",
  quotes: "Quotes",
  encoding: "Encoding",
  resample: "Resample by",
};
const VALUES = { lonlat: "Degrees", planar: "Planar", pooled: "Pooled", welch: "Welch" };

export function adviceText({ option, value }) {
  const name = NAMES[option] ?? `the akme command's ${option} option`;
  return value === undefined || value === true ? name : `${name}: ${VALUES[value] ?? value.method ?? value}`;
}

/** A message as text and elements. `follow` is called with the advice that the user accepts. */
export function messageNodes({ message, parts = [message] }, follow) {
  return parts.map((part) => {
    if (typeof part === "string") return part;
    if (!follow || part.value === undefined || !NAMES[part.option]) return `“${adviceText(part)}”`;
    return element(
      "button",
      { type: "button", className: "advice", onclick: () => follow(part) },
      adviceText(part),
    );
  });
}
