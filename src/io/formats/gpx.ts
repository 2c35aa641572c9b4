// GPX: waypoints, and the points of routes and tracks.
import { plural } from "../../errors.js";
import { say } from "../../message.js";
import { readFeatures } from "./geojson.js";
import type { Items } from "./geojson.js";
import type { OpenFile, ReadContext, Reader } from "./reader.js";
import { Properties, coordinate } from "./xml-features.js";
import { walkXml, xmlText } from "./xml.js";

const KINDS = new Map([
  ["wpt", "waypoint"],
  ["rtept", "route point"],
  ["trkpt", "track point"],
]);

async function* featuresOf(file: OpenFile, context: ReadContext): AsyncGenerator<Items> {
  const features: unknown[] = [];
  const counts = new Map<string, number>();
  let point: { coordinates: unknown[]; properties: Properties } | undefined;
  let track = "";
  let tracks = 0;
  const walk = walkXml(xmlText(file, context), "GPX file", {
    open(name, { lon, lat }) {
      if (KINDS.has(name))
        point = { coordinates: [coordinate(lon), coordinate(lat)], properties: new Properties() };
      else if (name === "trk" || name === "rte") track = String(++tracks);
    },
    close(name, text, parents) {
      const kind = KINDS.get(name);
      if (!point) {
        if (name === "name" && text && /^(trk|rte)$/.test(parents.at(-1) ?? "")) track = text.trim();
      } else if (!kind) {
        // A link has a type too, which comes before the point's own.
        point.properties.set(parents.at(-1) === "link" ? `link.${name}` : name, text);
      } else {
        const { coordinates, properties } = point;
        if (name !== "wpt") properties.set("track", track);
        properties.set("gpx", kind);
        features.push({ geometry: { type: "Point", coordinates }, properties: properties.values });
        counts.set(kind, (counts.get(kind) ?? 0) + 1);
        point = undefined;
      }
    },
  });
  for await (const length of walk) yield { items: features.splice(0), crs: "EPSG:4326", length };
  if (counts.size > 1) {
    const kinds = [...counts].map(([kind, count]) => plural(count, kind)).join(" and ");
    context.notes.push(say`Read ${kinds} together. The column "gpx" tells them apart.`);
  }
}

export const read: Reader = (file, context) => readFeatures("gpx", featuresOf(file, context), context);
