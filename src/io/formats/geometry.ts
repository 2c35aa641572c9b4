// From GeoJSON geometries to points, all in one coordinate system.
import { AkmeError, quote } from "../../errors.js";
import { option, say } from "../../message.js";
import { inDegreeRange } from "../geo/degrees.js";
import { FORMATS } from "../kinds.js";
import type { Format } from "../kinds.js";
import { missingNumbers } from "../values/numbers.js";
import { crsKey, namedCrs } from "./crs.js";
import type { Crs } from "./crs.js";
import type { Fields } from "./fields.js";
import { MAX_DEPTH } from "./reader.js";
import type { ReadContext } from "./reader.js";

type Json = Fields | null | undefined;

/** The system that a GeoJSON `crs` member names. */
export function memberCrs(member: unknown): Crs | undefined {
  const details = (member as Json)?.properties as Json;
  const name = typeof member === "string" ? member : (details?.name ?? details?.code);
  return name === undefined || name === null ? undefined : namedCrs(String(name));
}

function numeric(value: unknown): number {
  return (typeof value === "string" && /^\s*-?[\d.]+\s*$/.test(value) ? Number(value) : value) as number;
}

export class GeometryPoints {
  private readonly context: ReadContext;
  private readonly place: string;
  private readonly missing: number[];
  private skipped = 0;
  private number = 0;
  private labels: readonly string[] = [];
  /** The file's system, and that of the first point to name its own. */
  private shared?: Crs;
  private own?: { crs: Crs; name: string; number: number };
  /** The first feature that relies on the file's system. */
  private firstPlain?: number;
  private firstBeyondDegrees?: string;

  constructor(format: Format, context: ReadContext, crs?: Crs) {
    this.context = context;
    this.place = FORMATS[format].place;
    this.missing = missingNumbers(context.options.missing);
    context.sink.format = format;
    this.declare(crs);
  }

  /** Takes the file's system. In GeoJSON it may follow the features. */
  declare(crs: Crs | undefined): void {
    const [before, now] = [this.shared?.name, crs?.name];
    if (before && now && crsKey(before) !== crsKey(now))
      throw this.mixture(`One part is in ${quote(before)}`, `another is in ${quote(now)}`);
    this.shared ??= crs;
    this.update();
  }

  /** `crs` is the feature's own. */
  add(geometry: unknown, labels: readonly string[], number: number, crs?: Crs): void {
    this.labels = labels;
    this.number = number;
    this.takeGeometry(geometry as Json, crs, 0);
  }

  /** What can be judged only once the file has had its last chance to name a system. */
  finish(): { geographic: boolean; crs?: string; skipped: number } {
    const { own, shared, firstPlain, firstBeyondDegrees } = this;
    if (own && firstPlain !== undefined && crsKey(own.name) !== crsKey(shared?.name ?? "EPSG:4326")) {
      const other = shared?.name ? quote(shared.name) : 'the default, "EPSG:4326"';
      throw this.mixture(
        `${this.place} ${own.number} is in ${quote(own.name)}`,
        `${this.place.toLowerCase()} ${firstPlain} is in ${other}`,
      );
    }
    if (firstBeyondDegrees && this.declared() !== false) {
      throw new AkmeError(
        "ambiguous-input",
        say`${firstBeyondDegrees} is not [longitude, latitude], and no projected crs is named. If the coordinates are planar, say so (${option("coordinates", "planar")}).`,
      );
    }
    return {
      geographic: this.context.sink.geographic,
      crs: (own?.crs ?? shared)?.name,
      skipped: this.skipped,
    };
  }

  private declared(): boolean | undefined {
    const { coordinates } = this.context.options;
    return coordinates ? coordinates === "lonlat" : (this.own?.crs ?? this.shared)?.geographic;
  }

  private update(): void {
    this.context.sink.geographic = this.declared() ?? !this.firstBeyondDegrees;
  }

  private mixture(first: string, second: string): AkmeError {
    return new AkmeError(
      "ambiguous-input",
      `${first}, but ${second}. Those are different coordinate systems; reproject one first.`,
    );
  }

  private fault(cause: string): AkmeError {
    return new AkmeError("unreadable-value", `${this.place} ${this.number}: ${cause}.`);
  }

  private takeCrs(crs: Crs | undefined): void {
    const { own, number, place } = this;
    if (crs?.name === undefined) this.firstPlain ??= number;
    else if (!own) {
      this.own = { crs, name: crs.name, number };
      this.update();
    } else if (own.name !== crs.name && crsKey(own.name) !== crsKey(crs.name))
      throw this.mixture(
        `${place} ${own.number} is in ${quote(own.name)}`,
        `${place.toLowerCase()} ${number} is in ${quote(crs.name)}`,
      );
  }

  private takePosition(position: unknown, crs: Crs | undefined): void {
    const list = Array.isArray(position) ? position : undefined;
    const x = numeric(list?.[0]);
    const y = numeric(list?.[1]);
    // Binary formats write an empty point as NaN.
    const absent = (value: unknown) => value === null || Number.isNaN(value);
    const empty = position === null || (list && (list.length === 0 || absent(list[0]) || absent(list[1])));
    if (empty || this.missing.includes(x) || this.missing.includes(y)) {
      this.skipped++;
      return;
    }
    if (!Number.isFinite(x) || !Number.isFinite(y))
      throw this.fault(`the position ${quote(position)} is not [x, y]`);
    this.takeCrs(crs);
    if (!this.firstBeyondDegrees && !inDegreeRange(x, y)) {
      this.firstBeyondDegrees = `${this.place} ${this.number}: [${x}, ${y}]`;
      this.update();
    }
    this.context.sink.add(x, y, this.labels, this.number);
  }

  private takeGeometry(geometry: Json, inherited: Crs | undefined, depth: number): void {
    if (depth > MAX_DEPTH)
      throw this.fault(`its geometry nests deeper than the limit of ${MAX_DEPTH} levels`);
    if (geometry === null || geometry === undefined) return this.takePosition(null, inherited);
    const crs = memberCrs(geometry.crs) ?? inherited;
    if (geometry.type === "Point") return this.takePosition(geometry.coordinates ?? null, crs);
    const parts =
      geometry.type === "MultiPoint"
        ? (geometry.coordinates ?? [])
        : geometry.type === "GeometryCollection" && geometry.geometries;
    if (!Array.isArray(parts))
      throw this.fault(
        `its geometry is ${quote(geometry.type ?? geometry)}, and only Point and MultiPoint can be read`,
      );
    if (parts.length === 0) this.skipped++;
    for (const part of parts) {
      if (geometry.type === "MultiPoint") this.takePosition(part, crs);
      else this.takeGeometry(part, crs, depth + 1);
    }
  }
}
