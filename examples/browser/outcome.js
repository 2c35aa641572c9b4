// Shows a reply from the worker: the verdict, its warnings and the figures.

const CAPTIONS = [
  "The locations as they were compared.",
  "Outlined areas stand out even after allowing for the whole map.",
  "Waves of each length and direction. A dot marks one that differs.",
];

export function element(tag, properties, ...children) {
  const created = Object.assign(document.createElement(tag), properties);
  created.append(...children);
  return created;
}

const short = (value) => String(Number(value.toPrecision(3)));

/** From a natural log, since a million points can take a p-value below the smallest number. */
function fromLog(log) {
  if (Math.abs(log) < 9) return short(Math.exp(log));
  const exponent = Math.floor(log / Math.LN10);
  const raised = [...String(exponent)].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit] ?? "⁻").join("");
  return `${Math.min(9.9, 10 ** (log / Math.LN10 - exponent)).toFixed(1)} × 10${raised}`;
}

/** The library's messages name flags and options. Here the controls stand in for most of those. */
function inWords(message, labels = []) {
  return message
    .replace(/ \(--(?:x|y|coordinates)\b[^)]*\)/g, "")
    .replace(/ \(--/g, " (in the akme command: --")
    .replace('Use variance: "pooled"', "Set Variance to Pooled")
    .replace(/ Use resample.*/, " Use the akme command, with --resample permutation.")
    .replace(/^(?:Pattern|Group) ([ab])\b/, (whole, name) => labels[name === "a" ? 0 : 1] ?? whole);
}

function verdict({ result, flagged, strongest, labels, unit = "", milliseconds, replicated }) {
  const differ = result.pValue <= 0.05;
  const sides = labels.map(
    (label, i) =>
      `${label} (${result.pointCounts[i].toLocaleString("en")} points${replicated ? ` in ${result.counts[i]} replicates` : ""})`,
  );
  const facts = {
    "p-value": fromLog(result.logPValue),
    "Bayes factor": fromLog(result.logBayesFactor),
    "Effect size (MMD²)": short(Math.max(...result.mmdSquared)),
    "Differ most at": `${short(strongest.wavelength)} ${unit}`.trim() + `, ${strongest.degrees}°`,
    [`Test time (${result.backend === "wasm" ? "WASM" : "JS"})`]: `${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`,
  };
  return element(
    "div",
    { className: `card verdict${differ ? " differ" : ""}` },
    element("h2", {}, differ ? "The distributions differ" : "No evidence of a difference"),
    element(
      "p",
      {},
      `${sides.join(" against ")}, at the 5% level.${flagged && !differ ? " The map, which looks for local differences, does flag an area." : ""}`,
    ),
    element(
      "dl",
      {},
      ...Object.entries(facts).map(([name, value]) =>
        element("div", {}, element("dt", {}, name), element("dd", {}, value)),
      ),
    ),
  );
}

function parts(reply) {
  if (reply.error)
    return [element("p", { className: "error", role: "alert" }, inWords(reply.error, reply.choices?.labels))];
  const warnings = reply.result.warnings
    .filter(({ code }) => code !== "far-outliers")
    .map(({ message }) => inWords(message, reply.labels));
  if (reply.placeholders) {
    warnings.unshift(
      `Points at 0, 0 or far from all others can distort the test, and there are ${reply.placeholders}. Tick “Leave out far placeholders”.`,
    );
  }
  // akme/plot escapes every label, so its SVG can be inserted as it is.
  const figures = reply.figures.map((svg, i) =>
    element(
      "figure",
      { className: "card" },
      element("div", { innerHTML: svg }),
      element("figcaption", {}, CAPTIONS[i]),
    ),
  );
  return [
    verdict(reply),
    ...warnings.map((text) => element("p", { className: "warning" }, text)),
    element("div", { className: "figures" }, ...figures),
    element(
      "ul",
      { className: "notes" },
      ...(reply.notes ?? []).map((note) => element("li", {}, inWords(note))),
    ),
  ];
}

export function outcomeIn(panel) {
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
      box.replaceChildren(...parts(reply));
      box.ariaBusy = String(busy);
      if (!busy)
        announcer.textContent = reply.error
          ? ""
          : `${box.querySelector("h2").textContent}: p = ${fromLog(reply.result.logPValue)}`;
    },
  };
}
