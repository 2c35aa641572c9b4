type Name = "kernel" | "extras";

let precompiled: Record<Name, WebAssembly.Module> | undefined;

/** Supplies the modules on a platform that does not compile WASM from bytes. */
export function usePrecompiled(modules: Record<Name, WebAssembly.Module>): void {
  precompiled = modules;
}

export function compile(name: Name, base64: string): WebAssembly.Module {
  if (precompiled) return precompiled[name];
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return new WebAssembly.Module(bytes);
}
