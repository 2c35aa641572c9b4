// An analysis as one page that needs no network and runs no script.
import { spell } from "../message.js";
import type { Message, Speller } from "../message.js";
import { Markup, markup } from "../plot/markup.js";
import { checkAnalysis } from "./options.js";
import type { Analysis } from "./types.js";
import { strongestFirst, titleOf } from "./verdict.js";

const STYLE = new Markup(`
body { font: 16px/1.5 system-ui, sans-serif; color: #1f2933; background: #fff; max-width: 1320px; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
h1 { font-size: 1.5rem; line-height: 1.25 } h2 { font-size: 1.1rem; margin-top: 2rem }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; margin: 1rem 0; overflow-wrap: normal } .scroll { overflow-x: auto }
th, td { text-align: left; vertical-align: top; padding: .3rem 1.2rem .3rem 0; border-bottom: 1px solid #e4e7eb }
.warning { background: #fff7e0; border-left: 4px solid #e69f00; padding: .6rem .9rem } .note { color: #5b6672; margin: .2rem 0 }
.figures { display: flex; flex-wrap: wrap; gap: 1rem; align-items: flex-start } svg { max-width: 100%; height: auto; border: 1px solid #e4e7eb; border-radius: 8px }
`);

/**
 * An analysis as a self-contained HTML page. It shows the figures that `analyze` was asked to draw.
 *
 * @example toHtml(await analyze(file, { by: "type", figures: true }))
 */
export function toHtml(analysis: Analysis, speller?: Speller): string {
  const { headline, facts, table, warnings, notes, batch } = checkAnalysis(analysis, "toHtml");
  const paragraphs = (kind: string, messages: readonly Message[]) =>
    messages.map((message) => markup`<p class="${kind}">${spell(message, speller)}</p>`);
  const sections = strongestFirst(analysis.comparisons).map(({ figures, ...comparison }) => {
    if (!figures) return undefined;
    const drawn = [figures.patterns, figures.difference, figures.facets].map((svg) => new Markup(svg ?? ""));
    return markup`${batch && markup`<h2>${titleOf(comparison)}</h2>`}<div class="figures">${drawn}</div>${paragraphs("note", figures.notes)}`;
  });
  const [headings, ...body] = table;
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${headline}</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${headline}</h1>
${analysis.summary.map((sentence) => markup`<p>${sentence}</p>`)}
<table>${facts.map(([name, value]) => markup`<tr><th scope="row">${name}</th><td>${value}</td></tr>`)}</table>
${headings && markup`<div class="scroll"><table><tr>${headings.map((text) => markup`<th scope="col">${text}</th>`)}</tr>${body.map((cells) => markup`<tr>${cells.map((text) => markup`<td>${text}</td>`)}</tr>`)}</table></div>`}
${paragraphs("warning", warnings)}
${sections}
<h2>How the data was read</h2>
${paragraphs("note", notes)}
<p class="note">Made by akme, with the test of Rustamov and Klosowski (2020).</p>
</body>
</html>
`.text;
}
