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
  test: "Test",
  variance: "Variance",
  unit: "Independent units",
  dependenceRange: "Dependence range",
  paired: "Paired replicates",
  independent: "The rows are independent",
  count: "Counts from",
  weight: "Weights from",
  bbox: "Keep only the box",
  dropZero: "Leave out 0, 0",
  dateOrder: "Date order",
  decimal: "Decimal mark",
  quotes: "Quotes",
  encoding: "Encoding",
  resample: "Resample by",
};
const VALUES = {
  lonlat: "Degrees",
  planar: "Planar",
  pooled: "Pooled",
  welch: "Welch",
  adaptive: "Adaptive",
  paper: "The paper's",
};
/** The values of these are the names of a file's columns, and are shown as they are. */
const COLUMNS = ["unit", "count", "weight", "x", "y"];

export function adviceText({ option, value }) {
  if (value?.count) return `Resample ${value.count} times`;
  const name = NAMES[option] ?? `the akme command's ${option} option`;
  if (value === undefined || value === true) return name;
  return `${name}: ${COLUMNS.includes(option) ? value : (VALUES[value] ?? value.method ?? value)}`;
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
