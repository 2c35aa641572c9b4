// Shows a reply from the worker: the verdict, its warnings and the figures.
import { messageNodes } from "./advice.js";
import { element } from "./element.js";

const TITLES = { differ: "The distributions differ", "no-evidence": "No evidence of a difference" };
const CAPTIONS = {
  patterns: "The locations as they were compared.",
  difference: "Outlined areas stand out even after allowing for the whole map.",
  facets: "Waves of each length and direction. A dot marks one that differs.",
};

function tableOf([headings, ...rows]) {
  const row = (tag, cells) => element("tr", {}, ...cells.map((text) => element(tag, {}, text)));
  const table = element("table", {}, row("th", headings), ...rows.map((cells) => row("td", cells)));
  return element("div", { className: "scroll", tabIndex: 0 }, table);
}

function verdictCard({ verdict, headline, facts, table }) {
  return element(
    "div",
    { className: `card verdict ${verdict}` },
    element("h2", {}, TITLES[verdict]),
    element("p", {}, headline),
    element(
      "dl",
      {},
      ...facts.flatMap(([name, value]) => [element("dt", {}, name), element("dd", {}, value)]),
    ),
    ...(table.length > 0 ? [tableOf(table)] : []),
  );
}

function figuresOf({ each, groups, figures }, batch) {
  // akme/plot escapes every label, so its SVG can be inserted as it is.
  const cards = Object.keys(CAPTIONS)
    .filter((name) => figures[name])
    .map((name) =>
      element(
        "figure",
        { className: "card" },
        element("div", { innerHTML: figures[name] }),
        element("figcaption", {}, CAPTIONS[name]),
      ),
    );
  const title = element("h3", {}, `${each === undefined ? "" : `${each}: `}${groups.join(" against ")}`);
  return [...(batch ? [title] : []), element("div", { className: "figures" }, ...cards)];
}

function nodesOf({ error, analysis }, follow) {
  if (error) return [element("p", { className: "error", role: "alert" }, ...messageNodes(error, follow))];
  const illustrated = analysis.comparisons
    .filter(({ figures }) => figures)
    .sort((a, b) => a.result.logPValue - b.result.logPValue);
  const notes = [...illustrated[0].figures.notes, ...analysis.notes];
  return [
    verdictCard(analysis),
    ...analysis.warnings.map((warning) =>
      element("p", { className: "warning" }, ...messageNodes(warning, follow)),
    ),
    ...illustrated.flatMap((comparison) => figuresOf(comparison, analysis.batch)),
    element(
      "ul",
      { className: "notes" },
      ...notes.map((note) => element("li", {}, ...messageNodes(note, follow))),
    ),
  ];
}

/** `follow`, if given, is called with any advice that the user accepts. */
export function outcomeIn(panel, follow) {
  const box = panel.querySelector(".outcome");
  const announcer = panel.appendChild(element("p", { className: "unseen", role: "status" }));
  return {
    /** Marks the outcome as stale, and returns the width to draw the next figures at. */
    wait() {
      box.ariaBusy = "true";
      const columns = Math.max(1, Math.min(3, Math.floor((box.clientWidth + 12) / 312)));
      return Math.max(280, Math.floor((box.clientWidth + 12) / columns) - 14);
    },
    show(reply, busy) {
      box.replaceChildren(...nodesOf(reply, follow));
      box.ariaBusy = String(busy);
      if (!busy) announcer.textContent = reply.analysis?.headline ?? "";
    },
  };
}
