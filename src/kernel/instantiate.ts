import { wasmBase64 } from "./wasm-binary.js";

let precompiled: WebAssembly.Module | undefined;

/** Supplies the kernel on a platform that does not compile WASM from bytes. */
export function usePrecompiled(module: WebAssembly.Module): void {
  precompiled = module;
}

function compile(): WebAssembly.Module {
  const text = atob(wasmBase64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return new WebAssembly.Module(bytes);
}

/** The exports of a new instance of the kernel. */
export function instantiate<Exports>(): Exports {
  return new WebAssembly.Instance(precompiled ?? compile()).exports as Exports;
}
