type Name = "kernel" | "extras";

let precompiled: Record<Name, WebAssembly.Module> | undefined;

/** Supplies the modules on a platform that does not compile WASM from bytes. */
export function usePrecompiled(modules: Record<Name, WebAssembly.Module>): void {
  precompiled = modules;
}

/** The bytes are inlined as hexadecimal, which gzips a fifth smaller than base64. */
export function compile(name: Name, hex: string): WebAssembly.Module {
  if (precompiled) return precompiled[name];
  const bytes = new Uint8Array(hex.length / 2);
  for (let i = 0; i < bytes.length; i++) bytes[i] = parseInt(hex.slice(2 * i, 2 * i + 2), 16);
  return new WebAssembly.Module(bytes);
}
