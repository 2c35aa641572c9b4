// A Shapefile is several files of one name.
import { byteChunks } from "../decoding/bytes.js";
import type { Content } from "../types.js";
import { FileSource, accessOf } from "./file.js";

const SIDECAR = /\.(dbf|prj|cpg|shx|sbn|sbx|qix|qpj|qmd|shp\.xml)$/i;

/** Among files given together, tells those that belong to a .shp. */
export function sidecarTest(names: readonly string[]): (name: string) => boolean {
  const all = new Set(names.map((name) => name.toLowerCase()));
  return (name) => SIDECAR.test(name) && all.has(name.replace(SIDECAR, ".shp").toLowerCase());
}

/** Among files given together, makes each .shp one source with those that belong to it. */
export function joinShapefiles<T>(
  files: readonly { source: T; name?: string }[],
): { source: T | FileSource; name?: string }[] {
  const byName = new Map(files.map(({ source, name = "" }) => [name.toLowerCase(), source as Content]));
  const isSidecar = sidecarTest([...byName.keys()]);
  return files.flatMap(({ source, name }): { source: T | FileSource; name?: string }[] => {
    const key = name?.toLowerCase() ?? "";
    if (isSidecar(key)) return [];
    if (!key.endsWith(".shp") || source instanceof FileSource) return [{ source, name }];
    const joined = new FileSource({
      chunks: () => byteChunks(source as Content),
      access: () => accessOf(source as Content),
      beside: async (extension) => byName.get(key.replace(/shp$/, extension)),
    });
    return [{ source: joined, name }];
  });
}

/** A stream that stands in for a source, and has the same files beside it. */
export function withSidecarsOf(source: Content, stream: AsyncGenerator<Uint8Array>): Content {
  return source instanceof FileSource
    ? new FileSource({ chunks: () => stream, beside: source.parts.beside })
    : stream;
}
