// assembly/extras.ts. It is a module of its own, so that `compare` neither carries nor compiles it.
import { compile } from "./compile.js";
import { extrasBase64 } from "./extras-binary.js";

/** As in asconfig.json. */
const PAGES = 400;

let compiled: WebAssembly.Module | undefined;
const instances = new WeakMap<WebAssembly.Memory, unknown>();

export function newMemory(): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial: PAGES, maximum: PAGES });
}

/** The exports of the instance that works on a memory. */
export function extrasOn<Exports>(memory: WebAssembly.Memory): Exports {
  compiled ??= compile("extras", extrasBase64);
  if (!instances.has(memory))
    instances.set(memory, new WebAssembly.Instance(compiled, { env: { memory } }).exports);
  return instances.get(memory) as Exports;
}
