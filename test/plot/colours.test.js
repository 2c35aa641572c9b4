import { differenceMap } from "akme";
import { plotDifference } from "akme/plot";
import { expect, test } from "vitest";
import { SPOTS, WINDOW, readPicture, withSpot } from "./picture.js";

test.each([
  ["difference", 560, SPOTS],
  ["difference", 280, SPOTS.toReversed()],
  ["z", 900, SPOTS],
  ["z", 560, SPOTS.toReversed()],
])(
  "a map of %s, %i wide, is red where a is denser and blue where b is, as its legend says",
  (value, width, spots) => {
    const [a, b] = spots.map((spot, seed) => withSpot(spot, 1200, seed));
    const map = differenceMap(a, b, { window: WINDOW, sigma: 6, resolution: 64 });
    const { hueAt, hueBeside } = readPicture(
      plotDifference(map, { value, width, labels: ["owls", "wrens"] }),
    );
    expect(spots.map(hueAt)).toEqual(["red", "blue"]);
    expect([hueBeside("owls", "wrens"), hueBeside("wrens", "owls")]).toEqual(["red", "blue"]);
  },
);
