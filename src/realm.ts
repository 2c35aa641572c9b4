// `instanceof` fails on a built-in from another realm, such as an iframe or the outside of Jest's sandbox.

function hasTag(value: unknown, tag: string): boolean {
  return Object.prototype.toString.call(value) === `[object ${tag}]`;
}

export function isArrayBuffer(value: unknown): value is ArrayBuffer {
  return hasTag(value, "ArrayBuffer");
}

export function isBlob(value: unknown): value is Blob {
  // At old compatibility dates, workerd gives a Blob no tag.
  return value instanceof Blob || hasTag(value, "Blob") || hasTag(value, "File");
}

export function isBytes(value: unknown): value is Uint8Array {
  return hasTag(value, "Uint8Array");
}
