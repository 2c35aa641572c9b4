// `akme sql`: prints the statement that embeds a table where it lives.
import type { Option } from "commander";
import {
  projectionFor,
  projectionNote,
  savedProjection,
  toArea,
  windowFor,
} from "../analysis/design/area.js";
import { resolveSpec } from "../embedding/spec.js";
import type { MapSpec } from "../embedding/spec.js";
import { allPairs } from "../io/table/axis-names.js";
import type { QueryOptions } from "../sql/options.js";
import { embeddingQuery } from "../sql/query.js";
import { BAD_USAGE, Failure } from "./failure.js";
import { readEmbedding, readWindow } from "./files.js";
import { flag, list } from "./flag-values.js";
import { mapFlags } from "./flags.js";
import type { MapFlags } from "./flags.js";
import { tell } from "./spelling.js";

interface SqlFlags extends MapFlags, QueryOptions {
  like?: string;
  sigmas?: number[];
  directions?: number;
  roots?: number;
}

export function sqlFlags(): Option[] {
  const group = "Statement:";
  return [
    flag(group, "--dialect <name>", "the engine", ["duckdb", "postgres", "clickhouse"]).makeOptionMandatory(),
    flag(group, "--table <name>", "the table or view; a dot is part of its name"),
    flag(group, "--schema <name>", "its schema, or in ClickHouse its database"),
    flag(group, "--subquery <sql>", "a SELECT in place of the table; it is copied as it is"),
    flag(group, "--x <column>", "the x or longitude column").default("x"),
    flag(group, "--y <column>", "the y or latitude column").default("y"),
    flag(group, "--by <list>", "the columns that label the groups", list),
    flag(group, "--count <column>", "how many independent events each row stands for"),
    flag(group, "--coordinates <kind>", "what the coordinates are, if their names do not tell", [
      "lonlat",
      "planar",
    ]),
    flag(group, "--exact", "sum over points and not bins: slower, but right for the tightest cluster"),
    ...mapFlags().filter(({ long }) => long !== "--backend"),
  ];
}

/** Whether the coordinates are degrees, if the flags tell. */
function inDegrees({ coordinates, x, y }: SqlFlags): boolean | undefined {
  if (coordinates) return coordinates === "lonlat";
  return allPairs([x, y]).some(({ geographic }) => geographic) || undefined;
}

async function chooseMap(flags: SqlFlags): Promise<MapSpec> {
  const { like, sigmas, directions, roots } = flags;
  const geographic = inDegrees(flags);
  if (like !== undefined) {
    const { map } = await readEmbedding(like);
    const projection = savedProjection(map, geographic);
    if (projection) tell([projectionNote(projection)]);
    return map;
  }
  const area = toArea(await readWindow(flags.window));
  if (!area && (geographic || !sigmas)) {
    const choices = geographic ? "--window or --like" : "--window, --sigmas or --like";
    throw new Failure(BAD_USAGE, `the statement is made before any row is seen, so it needs ${choices}.`);
  }
  const projection = geographic && area ? projectionFor(area) : undefined;
  if (projection) tell([projectionNote(projection)]);
  const window = area && windowFor(area, projection);
  return resolveSpec({ window, sigmas, directions, roots, crs: projection?.crs }).spec;
}

export async function sqlCommand(flags: SqlFlags): Promise<void> {
  const { dialect, table, schema, subquery, x, y, by, count, exact } = flags;
  const spec = await chooseMap(flags);
  process.stdout.write(
    `${embeddingQuery({ spec }, { dialect, table, schema, subquery, x, y, by, count, exact })}\n`,
  );
}
