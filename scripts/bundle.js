// Node takes over a second to load our libraries as hundreds of small files, so those on the start-up path are bundled.
import { build } from 'rolldown';

/** Large, native or seldom needed: loaded from node_modules, on demand. */
const EXTERNAL = /^(webgpu|tinypool|linkedom|d3|@observablehq\/plot|read-excel-file)(\/|$)/;

export function bundle(entries, folder) {
  return build({
    input: entries,
    platform: 'node',
    external: EXTERNAL,
    output: { dir: folder, format: 'esm', chunkFileNames: 'chunks/[name]-[hash].js', comments: false },
  });
}
