import { join } from 'node:path';
import { disk } from '../../src/node/disk.js';
import { conductStudy } from '../../src/node/study/conduct.js';
import { loadStudy } from '../../src/study/set-up/load.js';
import { resultsIn } from './study.js';

/** A lone shard is the whole study, without the cost of drawing its report. */
const WHOLE = { index: 1, count: 1 };

/** Runs study.yaml in this process, and gives its files and what it said. */
export async function run(cwd, out, { backend = 'wasm', ...overrides } = {}) {
  const notices = [];
  const study = await loadStudy(disk, join(cwd, 'study.yaml'), { shard: WHOLE, ...overrides });
  await conductStudy(study, { out: join(cwd, out), threads: 1, backend }, { notify: (text) => notices.push(text) });
  return { files: resultsIn(join(cwd, out)), said: notices.join('\n') };
}

/** Runs it in `count` shards, and gives their folders. */
export async function shards(cwd, count, overrides) {
  const paths = Array.from({ length: count }, (_, at) => `part-${at + 1}`);
  for (const [at, path] of paths.entries()) await run(cwd, path, { ...overrides, shard: { index: at + 1, count } });
  return paths.map((path) => join(cwd, path));
}
