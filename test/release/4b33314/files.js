// The tables that both `analyze` and the command are given, and what is known of each.
import { inDegrees, scatter, table } from "../inputs.js";
import * as given from "./inputs.js";

const { CASES, CONTROLS, SPOT, TWINS, animalOf, eventsOf, records, slideRecords, weightOf } = given;

const STUDY = { case: CASES, control: CONTROLS };
const SLIDES = { case: given.spottedSlides(12), control: given.evenSlides(12) };
const firstSlides = (count) => ({
  case: SLIDES.case.slice(0, count),
  control: SLIDES.control.slice(0, count),
});

const hot = (groups, more) => ({ truth: "hot", sides: Object.values(groups), ...more });
const DEGREES = { case: inDegrees(CASES), control: inDegrees(CONTROLS) };

export const KNOWN = {
  study: hot(STUDY),
  twin: hot({ case: CASES, twin: TWINS }),
  none: { truth: "none", sides: [TWINS, CONTROLS] },
  amounts: hot(STUDY, { multiplicity: eventsOf, weights: weightOf }),
  slides: hot(SLIDES),
  degrees: hot(DEGREES, { geographic: true, spot: inDegrees([SPOT])[0] }),
  /** Of the slides with 70 points or more, the first 8. */
  someSlides: hot({ case: SLIDES.case.slice(4), control: SLIDES.control.slice(2, 10) }),
};

const heights = scatter(CONTROLS.length, 15);

export const TABLES = {
  study: records(STUDY),
  none: records({ case: TWINS, control: CONTROLS }),
  three: records({ ...STUDY, twin: TWINS }),
  towns: [
    ...records(STUDY, () => ({ town: "Ayr" })),
    ...records({ case: TWINS, control: CONTROLS }, () => ({ town: "Bath" })),
  ],
  animals: records(STUDY, (i, side) => ({
    animal: animalOf(i, side),
    events: eventsOf(i),
    mass: weightOf(i),
  })),
  slides: slideRecords(SLIDES),
  pairs: slideRecords(SLIDES, true),
  threeSlides: slideRecords(firstSlides(3)),
  fivePairs: slideRecords(firstSlides(5), true),
  solid: records({ case: CASES.slice(0, 60), control: CONTROLS.slice(0, 60) }, (i) => ({
    depth: heights[i][0],
  })),
  /** Every date can be read day first or month first. */
  dated: records(STUDY, (i) => ({ seen: `${1 + (i % 11)}/${1 + (i % 4)}/2024 ${10 + (i % 2)}:30` })),
  /** With a point at 0,0 and one far to the north. */
  degrees: records({ ...DEGREES, case: [...DEGREES.case, [0, 0], [-87.7, 60]] }).map(({ x, y, kind }) => ({
    lon: x,
    lat: y,
    kind,
  })),
};

/** `TABLES.study`, such that it cannot be read unless every reading option is given. In Windows-1250, E8 is "č". */
export const AWKWARD = Buffer.from(
  table(
    "kind!lat!lon",
    [...TABLES.study, { x: -9999, y: -9999, kind: "case" }].map(({ x, y, kind }) => [
      kind === "case" ? '"tall' : "\xe8",
      ...[y, x].map((value) => String(value).replace(".", ",")),
    ]),
    "!",
  ),
  "latin1",
);

/** JSON with several lists, of which the first and longest is never the one wanted. */
export const WRAPPED = JSON.stringify({ pilot: TABLES.none, main: TABLES.study, dated: TABLES.dated });
