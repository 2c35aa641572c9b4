// --report: one page that needs no network and runs no script.
import { differenceMap } from "../difference/difference-map.js";
import { AkmeError } from "../errors.js";
import { facets } from "../inference/facets.js";
import { plotDifference } from "../plot/difference.js";
import { plotFacets } from "../plot/facets.js";
import { Markup, markup } from "../plot/markup.js";
import { plotPatterns } from "../plot/patterns.js";
import type { Outcome, Row } from "./outcome.js";
import { strongestFirst, titleOf, verdictOf } from "./verdict.js";

/** A batch gets figures for its discoveries, up to this many, or else for its strongest comparison. */
const MOST_ILLUSTRATED = 6;
const WIDTH = 420;

const STYLE = new Markup(`
body { font: 16px/1.5 system-ui, sans-serif; color: #1f2933; background: #fff; max-width: 1320px; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
h1 { font-size: 1.5rem; line-height: 1.25 } h2 { font-size: 1.1rem; margin-top: 2rem }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; margin: 1rem 0; overflow-wrap: normal } .scroll { overflow-x: auto }
th, td { text-align: left; vertical-align: top; padding: .3rem 1.2rem .3rem 0; border-bottom: 1px solid #e4e7eb }
.warning { background: #fff7e0; border-left: 4px solid #e69f00; padding: .6rem .9rem } .note { color: #5b6672; margin: .2rem 0 }
.figures { display: flex; flex-wrap: wrap; gap: 1rem; align-items: flex-start } svg { max-width: 100%; height: auto; border: 1px solid #e4e7eb; border-radius: 8px }
`);

function figuresOf(row: Row, { space, flags }: Outcome): Markup {
  const { sides, groups: labels, result } = row;
  const { unit, options } = space;
  const shared = { width: WIDTH, unit };
  const evidence = new Markup(plotFacets(facets(result, { alpha: flags.alpha }), shared));
  const note = (text: string) => markup`<p class="note">${text}</p>`;
  if (sides.some(({ saved }) => saved))
    return markup`<div class="figures">${evidence}</div>${note("A saved embedding holds no points to map.")}`;

  const patterns = new Markup(
    plotPatterns(
      sides.map((side) => space.points(side.patterns.flat())),
      { ...shared, labels, window: options.window },
    ),
  );
  let difference: Markup | undefined;
  let reason = "it needs two groups (--groups or --reference).";
  try {
    if (sides.length === 2) {
      const [a, b] = sides.map((side) =>
        flags.replicate === undefined ? space.points(side.patterns[0]) : side.patterns.map(space.points),
      );
      const map = differenceMap(a, b, {
        window: options.window,
        sigmas: result.sigmas,
        alpha: flags.alpha,
        backend: flags.backend,
      });
      difference = new Markup(plotDifference(map, { ...shared, labels }));
    }
  } catch (error) {
    if (!(error instanceof AkmeError)) throw error;
    reason = error.message;
  }
  return markup`<div class="figures">${patterns}${difference}${evidence}</div>${!difference && note(`No difference map: ${reason}`)}`;
}

export function asHtml(outcome: Outcome): string {
  const { headline, facts, table, warnings } = verdictOf(outcome);
  const illustrated = strongestFirst(outcome.rows).filter(
    ({ rejected }, i) => i === 0 || (rejected && i < MOST_ILLUSTRATED),
  );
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
<table>${facts.map(([name, value]) => markup`<tr><th scope="row">${name}</th><td>${value}</td></tr>`)}</table>
${headings && markup`<div class="scroll"><table><tr>${headings.map((text) => markup`<th scope="col">${text}</th>`)}</tr>${body.map((cells) => markup`<tr>${cells.map((text) => markup`<td>${text}</td>`)}</tr>`)}</table></div>`}
${warnings.map((warning) => markup`<p class="warning">${warning}</p>`)}
${illustrated.map((row) => markup`${outcome.batch && markup`<h2>${titleOf(row)}</h2>`}${figuresOf(row, outcome)}`)}
<h2>How the data was read</h2>
${outcome.notes.map((note) => markup`<p class="note">${note}</p>`)}
<p class="note">Made by akme, with the test of Rustamov and Klosowski (2020).</p>
</body>
</html>
`.text;
}
