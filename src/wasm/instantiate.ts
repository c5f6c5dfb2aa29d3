const compiled = new Map<string, WebAssembly.Module>();

/** A fresh instance, with memory of its own, of a module from src/generated. */
export function instantiate<Exports>(base64: string): Exports & { readonly memory: WebAssembly.Memory } {
  let module = compiled.get(base64);
  if (!module) {
    module = new WebAssembly.Module(Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)));
    compiled.set(base64, module);
  }
  return new WebAssembly.Instance(module).exports as Exports & { readonly memory: WebAssembly.Memory };
}
