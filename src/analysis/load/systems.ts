// Keeping points of different coordinate systems apart.
import { AkmeError } from "../../errors.js";
import { countLabels } from "../../io/columns/labels.js";
import type { Labels } from "../../io/columns/labels.js";
import { keyOf } from "../../io/columns/names.js";
import { systemOf } from "../../io/geo/systems.js";
import type { Preview } from "../../io/types.js";
import { option, say } from "../../message.js";
import { isNoLabel } from "./missing-labels.js";

/** The column that gives each row's coordinate system, if there is one. */
export function systemColumn({ names }: Preview): string | undefined {
  const found = names.filter((name) => /^(srid|crs|epsg([ _.]?code)?)$/.test(keyOf(name)));
  return found.length === 1 ? found[0] : undefined;
}

/** Refuses any source whose coordinates are not like those of the sources before it. One that names no system fits any. */
export class SystemCheck {
  private kind?: { source: string; geographic: boolean };
  private named?: { source: string; crs: string; system: string };

  /** The system that any source has named. */
  get system(): string | undefined {
    return this.named?.system;
  }

  addKind(source: string, geographic: boolean): void {
    this.kind ??= { source, geographic };
    if (this.kind.geographic === geographic) return;
    const words = (degrees: boolean) => (degrees ? "longitude and latitude" : "planar coordinates");
    throw new AkmeError(
      "ambiguous-input",
      say`${this.kind.source} has ${words(!geographic)}, but ${source} has ${words(geographic)}. If they are the same, say which (${option("coordinates")}).`,
    );
  }

  addSystem(source: string, crs: string | undefined, geographic = false): void {
    const system = systemOf(crs, geographic);
    if (crs === undefined || system === undefined) return;
    this.named ??= { source, crs, system };
    if (this.named.system === system) return;
    // A .prj file gives a name where other formats give a code.
    const alias =
      system.startsWith("EPSG:") === this.named.system.startsWith("EPSG:")
        ? ""
        : " If they are two names for one system, save both files in one format, so that they name it alike.";
    throw new AkmeError(
      "ambiguous-input",
      `${this.named.source} is in ${this.named.crs}, but ${source} is in ${crs}. Those are different coordinate systems; reproject one first.${alias}`,
    );
  }

  /** Adds the systems that a column gives some rows of planar points. */
  addColumn(column: Labels, rows: Int32Array, place: (row: number) => string): void {
    for (const code of countLabels(rows, column).present) {
      const value = column.values[code];
      if (isNoLabel(value)) continue;
      const row = rows.find((each) => column.codes[each] === code) ?? 0;
      this.addSystem(place(row), /^\d+$/.test(value) ? `EPSG:${value}` : value);
    }
  }
}
