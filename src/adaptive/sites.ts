// Data from a few distant places, such as two cities, fills only a few cells of one grid. Each such site gets a grid of its
// own. Like the first grid, these depend on the pooled locations alone.
import type { Matrix } from "../kernel/matrix.js";
import { keepRows, pickRows } from "../points/pick.js";
import { indices } from "../stats/random.js";
import { cellAt, chooseFrame } from "./frame.js";
import type { Frame } from "./frame.js";
import { COARSEST, coarsestCell } from "./sheet.js";
import type { Sheet } from "./sheet.js";
import type { Side } from "./sides.js";

/** A site spans at most this many blocks, or cells of the coarsest grid, and its own grid is at least this many times finer. */
const WIDEST = 3;
const LEAST_ZOOM = 10;
const LEAST_MASS = 30;
/** Sites are looked into only if they hold this share of all mass. */
const LEAST_SHARE = 0.5;
const MOST_SITES = 16;

interface Island {
  readonly blocks: number[];
  readonly mass: number;
}

/** The groups of occupied blocks that touch. */
function islandsOf({ rows, columns, values }: Matrix): Island[] {
  const seen = new Uint8Array(values.length);
  const islands: Island[] = [];
  for (let start = 0; start < values.length; start++) {
    if (seen[start] || !(values[start] > 0)) continue;
    seen[start] = 1;
    const blocks = [start];
    for (const block of blocks) {
      const [row, column] = [Math.floor(block / columns), block % columns];
      for (let up = Math.max(0, row - 1); up <= Math.min(rows - 1, row + 1); up++) {
        for (let across = Math.max(0, column - 1); across <= Math.min(columns - 1, column + 1); across++) {
          const next = up * columns + across;
          if (!seen[next] && values[next] > 0) blocks.push(next);
          seen[next] = 1;
        }
      }
    }
    islands.push({ blocks, mass: blocks.reduce((sum, block) => sum + values[block], 0) });
  }
  return islands;
}

function isCompact({ blocks }: Island, columns: number): boolean {
  const span = (places: number[]) => Math.max(...places) - Math.min(...places) + 1;
  const spans = [blocks.map((block) => block % columns), blocks.map((block) => Math.floor(block / columns))];
  return spans.every((places) => span(places) <= WIDEST);
}

function frameOf({ blocks }: Island, sides: readonly Side[], frame: Frame): Frame {
  const isIn = (cell: number) => cell >= 0 && blocks.includes(coarsestCell(cell, frame.columns));
  return chooseFrame(
    sides.map((side) =>
      pickRows(
        side,
        keepRows(indices(side.x.length), (i) => isIn(cellAt(frame, side.x[i], side.y[i]))),
      ),
    ),
  );
}

export interface Sites {
  /** Heaviest first. */
  readonly frames: Frame[];
  /** How many more there are. */
  readonly unseen: number;
}

export function findSites(sides: readonly Side[], { frame, mass }: Sheet): Sites {
  const grid = mass.grids[COARSEST];
  const holdMost = (islands: readonly Island[]) =>
    islands.reduce((sum, island) => sum + island.mass, 0) >= LEAST_SHARE * mass.total;
  const compact = islandsOf(grid).filter(
    (island) => island.mass >= LEAST_MASS && isCompact(island, grid.columns),
  );
  if (!holdMost(compact)) return { frames: [], unseen: 0 };
  // Points that all coincide have nothing more to show.
  const sites = compact
    .sort((a, b) => b.mass - a.mass)
    .map((island) => ({ ...island, own: frameOf(island, sides, frame) }))
    .filter(
      ({ own: { cell, box } }) => LEAST_ZOOM * cell <= frame.cell && (box[0] < box[2] || box[1] < box[3]),
    );
  const frames = holdMost(sites) ? sites.map(({ own }) => own) : [];
  return { frames: frames.slice(0, MOST_SITES), unseen: Math.max(0, frames.length - MOST_SITES) };
}
