// Stands in for the globals that CommonJS or Jest's jsdom environment lacks. Each is marked pure, so that a module of
// dist/cjs/ holds only those that it uses.
const globalOr = (name, load) => globalThis[name] ?? load()[name];

export const TextEncoder = /* @__PURE__ */ globalOr("TextEncoder", () => require("node:util"));
export const TextDecoder = /* @__PURE__ */ globalOr("TextDecoder", () => require("node:util"));
export const ReadableStream = /* @__PURE__ */ globalOr("ReadableStream", () => require("node:stream/web"));
export const DecompressionStream = /* @__PURE__ */ globalOr("DecompressionStream", () =>
  require("node:stream/web"),
);

const moduleUrl = /* @__PURE__ */ (() => require("node:url").pathToFileURL(__filename).href)();
export { moduleUrl as "import.meta.url" };
