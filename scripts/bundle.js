// Node takes over a second to load our libraries as hundreds of small files, so they are bundled.
import { build } from 'rolldown';
import { notices } from './notices.js';

/** These load files of their own, so they stay in node_modules. */
const EXTERNAL = ['webgpu', 'tinypool', 'canvas'];

export function bundle(entries, folder) {
  return build({
    input: entries,
    platform: 'node',
    external: EXTERNAL,
    plugins: [notices()],
    output: { dir: folder, format: 'esm', chunkFileNames: 'chunks/[name]-[hash].js', comments: false },
  });
}
