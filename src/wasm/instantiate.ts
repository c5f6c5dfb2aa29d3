// A WASM memory reserves address space for the most that it may grow to, which is 4 GB unless it says less. Clusters
// limit address space, so ours reserve little, and an instance that outgrows its memory is moved to a larger one.

/** As `WebAssembly.Memory`. */
export interface Memory {
  readonly buffer: ArrayBuffer;
  /** Earlier views of the buffer may no longer be used, nor may exports that were taken from the instance. */
  grow(pages: number): void;
}

const PAGE_BYTES = 2 ** 16;
const [FIRST_ROOM_PAGES, MOST_PAGES] = [16, 2 ** 16];

const compiled = new Map<string, WebAssembly.Module>();

/** A fresh instance, with memory of its own, of a module from src/generated. It must export all its variables. */
export function instantiate<Exports>(base64: string): Exports & { readonly memory: Memory } {
  const module = compile(base64);
  let room = FIRST_ROOM_PAGES;
  let memory = memoryOf(1, room);
  let exports = new WebAssembly.Instance(module, { env: { memory } }).exports;

  const moveTo = (larger: WebAssembly.Memory): void => {
    const moved = new WebAssembly.Instance(module, { env: { memory: larger } }).exports;
    new Uint8Array(larger.buffer).set(new Uint8Array(memory.buffer));
    for (const [name, variable] of Object.entries(moved)) {
      if (!(variable instanceof WebAssembly.Global)) continue;
      const { value } = exports[name] as WebAssembly.Global;
      if (!Object.is(variable.value, value)) variable.value = value;
    }
    [memory, exports] = [larger, moved];
    Object.assign(instance, moved, { memory: movable });
  };
  const movable: Memory = {
    get buffer() {
      return memory.buffer;
    },
    grow(more) {
      const pages = memory.buffer.byteLength / PAGE_BYTES + more;
      if (pages <= room || pages > MOST_PAGES) memory.grow(more);
      else moveTo(memoryOf(pages, (room = Math.min(2 * pages, MOST_PAGES))));
    },
  };
  const instance = { ...exports, memory: movable };
  return instance as Exports & { readonly memory: Memory };
}

function compile(base64: string): WebAssembly.Module {
  const module =
    compiled.get(base64) ??
    new WebAssembly.Module(Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)));
  compiled.set(base64, module);
  return module;
}

function memoryOf(initial: number, maximum: number): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial, maximum });
  } catch (cause) {
    const remedy =
      'Use fewer threads, or raise ulimit -v. Under that limit, a program that imports isobath needs ' +
      'node --disable-wasm-trap-handler, from Node.js 20.15 or 22.2 on';
    throw new RangeError(`There is no room for the kernels' memory. ${remedy}.`, { cause });
  }
}
