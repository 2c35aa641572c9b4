// A point in well-known binary, written in hexadecimal, as PostGIS exports a geometry.

const HEX = /^(?:\\x)?(0[01](?:[\da-f]{2}){20,40})$/i;
/** PostGIS's flags in the type. ISO adds 1000 for a height, 2000 for a measure, and 3000 for both. */
const [HAS_Z, HAS_M, HAS_SRID] = [0x80000000, 0x40000000, 0x20000000];
const ISO_DIMENSIONS = new Map([
  [1, 2],
  [1001, 3],
  [2001, 3],
  [3001, 4],
]);

export function parseHexPoint(text: string): { first: number; second: number; srid?: string } | undefined {
  const hex = HEX.exec(text)?.[1];
  if (hex === undefined) return undefined;
  const view = new DataView(new ArrayBuffer(hex.length / 2));
  for (let i = 0; i < view.byteLength; i++) view.setUint8(i, parseInt(hex.slice(2 * i, 2 * i + 2), 16));
  const little = view.getUint8(0) === 1;
  const type = view.getUint32(1, little);
  const dimensions =
    (ISO_DIMENSIONS.get(type % HAS_SRID) ?? NaN) + [HAS_Z, HAS_M].filter((flag) => type & flag).length;
  const start = type & HAS_SRID ? 9 : 5;
  if (view.byteLength !== start + 8 * dimensions) return undefined;
  const srid = type & HAS_SRID ? view.getInt32(5, little) : 0;
  const [first, second] = [start, start + 8].map((at) => view.getFloat64(at, little));
  if ([first, second].some((value) => Math.abs(value) === Infinity)) return undefined;
  return { first, second, srid: srid > 0 ? String(srid) : undefined };
}
